"""Reading any file that holds cases or overlays, with the files from the site that it names."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from shared_core.answers.answer import MISSING, SITE_FILES, Answer, Said, Subject
from shared_core.answers.case_codec import as_said
from shared_core.answers.inspection_codec import inspection_overlay, sealed, site_overlay
from shared_core.answers.toml_codec import AFTER_READINGS, address_in, has_memory, read_answers
from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.files import read_bytes
from shared_core.case.files.read import cases_in, decoded, with_guessed_origins
from shared_core.case.installation import Installation
from shared_core.case.visits import DRAUGHT, MEASURED, SIGN, day_of, is_reading, visits_of


def read_cases(path: str | Path) -> list[Installation]:
    """The installations in a case file (one), a report (one or more) or an inspection file (one)."""
    content = read_bytes(Path(path), limits.BUNDLE_BYTES)
    cases = cases_in(content, str(path))
    return [sealed(case) for case in cases] if content.startswith(b"PK") else cases


def read_overlays(path: str | Path) -> list[Installation]:
    """The same files as overlays: of an inspection, only what was found on site.

    A file of answers comes with the files from the site that belong to it.
    """
    path = Path(path)
    content = read_bytes(path, limits.BUNDLE_BYTES)
    overlays = overlays_in(content, str(path))
    first = overlays[0]
    if content.startswith((b"PK", b"%PDF")) or isinstance(first, Said):
        return overlays
    if not (has_memory(text := decoded(content)[0]) or SITE_FILES in first.data):
        return overlays
    said = with_site_files(read_answers(text, path), partial(_read_site_file, path.parent))
    data = {name: value for name, value in first.data.items() if name != SITE_FILES}
    return [replace(said, data=data, warnings=first.warnings, file=first.file)]


def overlays_in(content: bytes, file: str) -> list[Installation]:
    cases = cases_in(content, file)
    try:
        if content.startswith(b"PK"):
            return [inspection_overlay(cases[0])]
    except InputError as error:
        error.file = file
        raise
    if content.startswith(b"%PDF"):
        return [with_guessed_origins(case) for case in cases]
    return [site_overlay(cases[0], Subject())] if is_reading(cases[0].data) else cases


def site_file_path(folder: Path, name: str) -> Path:
    """An overlay names no file outside its own folder."""
    parts = PurePosixPath(name.replace("\\", "/")).parts
    if not parts or parts[0] == "/" or ".." in parts or ":" in parts[0] or "\0" in name:
        raise refuse("input.not_found")
    return folder.joinpath(*parts)


def with_site_files(answers: Sequence[Answer], read: Callable[[str], Sequence[Installation]]) -> Said:
    """The answers, with what their files from the site say. One whose file cannot be read is marked so."""
    marked, site = [], []
    for answer in answers:
        if answer.path == SITE_FILES:
            try:
                found = [as_site_file(overlay) for overlay in read(str(answer.value))]
                answer = replace(answer, installation=whose_file(found, answer), replaced=None)
                site += [_said_of(found[0], answer.installation)] if len(found) == 1 else found
            except InputError as error:
                if error.is_in_use:
                    raise
                answer = replace(answer, installation=answer.installation or Subject(), replaced=MISSING)
        marked.append(answer)
    return Said({}, answers=_after_their_readings(marked, site), site=site)


def as_site_file(overlay: Installation) -> Said:
    said = as_said(overlay)
    return said if isinstance(said, Said) else site_overlay(said, address_in(said.data) or Subject())


def whose_file(found: Sequence[Said], answer: Answer) -> Subject | None:
    """A job's note of that has followed every export, and so knows best. Else the file itself may say."""
    named = found[0].answers[0].installation if len(found) == 1 and found[0].answers else None
    return named if named and named.elements and answer.origin != "measured" else answer.installation


def _read_site_file(folder: Path, name: str) -> list[Installation]:
    path = site_file_path(folder, name)
    return overlays_in(read_bytes(path, limits.BUNDLE_BYTES), str(path))


def _said_of(overlay: Said, subject: Subject | None) -> Said:
    first = overlay.answers[0].installation if overlay.answers else None
    answers = [
        replace(a, installation=subject or first) if a.installation == first else a for a in overlay.answers
    ]
    return replace(overlay, answers=answers)


def _after_their_readings(answers: Sequence[Answer], site: Sequence[Said]) -> list[Answer]:
    """A reading that does not know when it was typed lies over the analysers' files.

    Among several gauges, such a sign of draught cannot be told to be any one's.
    """
    kept = []
    for answer in answers:
        if answer.visit == AFTER_READINGS:
            files = (
                one
                for one in site
                if is_reading(one.data) and one.answers[0].installation == answer.installation
            )
            visits = [visits_of(one.data)[0] for one in files]
            if answer.path == f"{MEASURED}.{SIGN}":
                visits = [visit for visit in visits if DRAUGHT in visit["readings"][0]]
                if len(visits) > 1:
                    continue
            answer = replace(answer, visit=max(reversed(visits), key=day_of)["id"] if visits else None)
        kept.append(answer)
    return kept
