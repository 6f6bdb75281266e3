"""Slow steps that hundreds of tests take with the same input are taken once.

Only tests that ask for the fixture `shared_work` get this, and never those of the steps themselves.
"""

import io
import string
from copy import deepcopy
from dataclasses import replace
from hashlib import sha256
from types import SimpleNamespace

import pytest

_USUAL_LETTERS = set(string.printable.strip() + " äöüÄÖÜß°²³₂·−–›„“”≥≤Øψζαλρη")
_extracted, _sized, _fonts = {}, {}, {}


def _extract(building, picks=(), progress=None):
    from bim_plugin.ifc.to_case.extraction import extract

    contents = (sha256(file.to_string().partition("\nDATA;")[2].encode()).digest() for file in building.files)
    names = [path.name for path in building.paths]
    key = (
        *contents,
        *(file.schema_identifier for file in building.files),
        repr([p.data for p in picks]),
        *names,
    )
    if key not in _extracted:
        _extracted[key] = extract(building, picks, progress)
    file = str(building.paths[0])
    return [replace(e, installation=replace(e.installation, file=file)) for e in deepcopy(_extracted[key])]


def _size(result):
    from shared_core import size

    key = repr((result.installation.data, result.installation.questions))
    if key not in _sized:
        _sized[key] = size(result)
    return replace(_sized[key], result=result)


def _cut_font(letters, bold):
    """A font with these letters and those of all earlier reports."""
    from shared_core.report.canvas.font_cutting import cut_font

    known, content = _fonts.get(bold, (set(), b""))
    if not content or not letters <= known:
        known, stream = known | letters | _USUAL_LETTERS, io.BytesIO()
        cut_font(known, bold).save(stream)
        _fonts[bold] = known, content = known, stream.getvalue()
    return SimpleNamespace(save=lambda path: path.write_bytes(content))


@pytest.fixture
def shared_work(monkeypatch):
    monkeypatch.setattr("bim_plugin.installations.extract", _extract)
    monkeypatch.setattr("shared_core.report.parts.details.size", _size)
    monkeypatch.setattr("shared_core.report.pdf.cut_font", _cut_font)
