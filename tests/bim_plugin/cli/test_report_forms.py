import pytest
from pypdf import PdfReader

from shared_core.project.firm import FirmFile
from tests.cli import run
from tests.helpers import SAMPLES

STOVE = SAMPLES / "cases/wood-stove.toml"


@pytest.mark.parametrize(("flag", "count"), [("--short", 2), ("--plate", 1)])
def test_each_form_names_the_firm_of_this_computer(tmp_path, monkeypatch, flag, count):
    monkeypatch.setenv("FLUECHECK_DATA", str(tmp_path))
    FirmFile(tmp_path).change(lambda firm: firm.changed(name="Ofenbau Müller"))
    assert run("report", STOVE, flag, "-o", tmp_path / "r.pdf").status == 0
    pages = PdfReader(tmp_path / "r.pdf").pages
    assert len(pages) == count and "Ofenbau Müller" in pages[0].extract_text()


def test_two_forms_are_refused(tmp_path):
    done = run("report", STOVE, "--short", "--plate", "-o", tmp_path / "r.pdf")
    assert (done.status, (tmp_path / "r.pdf").exists()) == (2, False)
