"""A file of answers: an overlay that the user may edit, and a last comment with what each was said of."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from shared_core.answers.answer import (
    APPLIANCE,
    FLUE,
    NOWHERE,
    SITE_FILES,
    Answer,
    Memory,
    Subject,
    flat,
    released_anchors,
    released_losses,
    split_answers,
    validated,
)
from shared_core.answers.conflicts import is_same
from shared_core.base.errors import InputError
from shared_core.base.files import on_disk
from shared_core.case.files.read import parse
from shared_core.case.files.toml_editing import is_blank, with_values
from shared_core.case.losses import listed
from shared_core.case.paths import Data, is_within, value_at
from shared_core.case.question import SET_ASIDE
from shared_core.case.visits import MEASURED

AFTER_READINGS = "?"
"""In place of a visit, for a reading that was typed by hand or in release 1.1.0."""
SUFFIX = ".answers.toml"
_MARK = "# fluecheck answers: "
_COMMENT = re.compile(r"^[ \t#]*#[ \t]*fluecheck (answers|open):(.*)\n?", re.MULTILINE)
"""Release 1.1.0 wrote `open`."""


class _Released(NamedTuple):
    name: str = ""
    elements: tuple[str, ...] = ()
    anchors: Data | None = None
    replaced: dict[str, Data] | None = None
    lost: Data | None = None
    dropped: tuple[str, ...] = ()


def has_memory(text: str) -> bool:
    return bool(_COMMENT.search(text))


def read_answers(text: str, path: Path) -> list[Answer]:
    """A value that the comment does not know was written by hand, and goes by its position."""
    data, comment = _data_in(text, str(path)), _COMMENT.search(text)
    values = {place: value for place, value in flat(data) if place != SITE_FILES}
    site_files, memory = listed(data, SITE_FILES), Memory(address_in(data))
    try:
        if comment and comment[1] == "answers":
            memory = validated(Memory, json.loads(comment[2]))
        elif comment:
            released = validated(_Released, json.loads(comment[2]))
            memory = _from_release(released, memory.installation, values)
            site_files += (f"{_released_folder(path)}/{Path(name).name}" for name in released.dropped)
        is_known = memory.replaced if comment and comment[1] == "answers" else {}
        memory.visits |= {p: AFTER_READINGS for p in values if is_within(p, MEASURED) and p not in is_known}
        answers = memory.answers(values, str(path))
    except (ValueError, RecursionError):
        memory = Memory(NOWHERE)
        answers = memory.answers(values, str(path))
    noted = memory.replaced.get(SITE_FILES, {})
    for name in site_files:
        origin: Literal["overlay", "measured"] = "measured" if name in noted else "overlay"
        answers.append(Answer(SITE_FILES, name, memory.installation, origin=origin, file=str(path)))
    return answers


def write_answers(
    text: str, installation: Subject | None, placed: Sequence[Answer], lost: Sequence[Answer]
) -> str:
    """The file's next text. The user's comments, and the spelling of what has not changed, stay."""
    values, memory = split_answers(installation, (a for a in placed if a.path != SITE_FILES), lost)
    if site_files := [answer.value for answer in placed if answer.path == SITE_FILES]:
        values[SITE_FILES], memory.replaced[SITE_FILES] = site_files, dict.fromkeys(site_files, True)
    body = _COMMENT.sub("", text)
    for _ in range(2):  # Setting one key may end another that is to stay.
        old = dict(flat(_data_in(body, None)))
        body = with_values(body, dict.fromkeys(old.keys() - values.keys()))
        body = with_values(
            body,
            {p: v for p, v in values.items() if p not in old or not _is_spelt_alike(p, old[p], v)},
            values,
        )
    stored = memory.as_data()
    return body.rstrip("\n") + "\n" + (f"\n{_MARK}{json.dumps(stored, default=str)}\n" if stored else "")


def address_in(data: Data) -> Subject | None:
    """The installation that an overlay names."""
    subject = Subject(appliance=str(value_at(data, APPLIANCE) or ""), flue=tuple(listed(data, FLUE)))
    return subject if subject.elements else None


def _is_spelt_alike(path: str, old: object, new: object) -> bool:
    """The text of a range, or of a figure with its unit, says more than its number."""
    return old == new or (not isinstance(new, str | list | dict) and is_same(path, old, new))


def _data_in(text: str, file: str | None) -> Data:
    try:
        return {} if is_blank(text) else parse(text.encode(), file).data
    except InputError as error:
        error.file = file
        raise


def _from_release(released: _Released, address: Subject | None, values: Data) -> Memory:
    """It names the installation, and lists its appliance last; of the elements it has only the GlobalIds."""
    anchors = released_anchors(released.anchors or {})
    walls = tuple(anchor.element for place, anchor in anchors.items() if re.fullmatch(r"walls\.\d+", place))
    *flue, appliance = released.elements or ("",)
    subject = (
        Subject(released.name, appliance, tuple(flue), around=walls) if appliance else address or Subject()
    )
    lost, aside = released.lost or {}, listed(values, SET_ASIDE)
    if left := [path for path in aside if path not in lost]:
        values[SET_ASIDE] = left
    elif aside:
        del values[SET_ASIDE]
    further = released_losses({path: value for path, value in lost.items() if path not in aside}, subject)
    return Memory(subject, anchors, released.replaced or {}, further=further)


def _released_folder(path: Path) -> str:
    """Release 1.1.0 kept files from the site among the outputs, whose folder has the model's name."""

    def folders() -> Iterator[str]:
        stem = path.name.removesuffix(SUFFIX)
        while stem:
            yield f"{stem}-fluecheck/site"
            stem = stem.rpartition(".")[0]

    return next(
        (name for name in folders() if on_disk(path.parent / name).is_dir()), [*folders(), "site"][:2][-1]
    )
