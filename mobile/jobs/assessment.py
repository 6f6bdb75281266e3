"""Checking a job that may hold wrong or half-typed entries."""

import logging
import re
from dataclasses import dataclass

from shared_core import InputError, Installation, Result, validate
from shared_core.case.fill import filled
from shared_core.case.merge import merge
from shared_core.case.paths import Data, key_at, overlay_of
from shared_core.project.job import View
from shared_core.results.result import Status
from shared_core.text import Message


@dataclass(frozen=True)
class Assessment:
    """Either a result, or the faults that prevent one. With neither, the check is still running."""

    result: Result | None = None
    faults: tuple[Message, ...] = ()

    @property
    def is_pending(self) -> bool:
        return self.result is None and not self.faults

    @property
    def verdict(self) -> Status:
        return self.result.verdict if self.result else "incomplete"

    @property
    def is_preliminary(self) -> bool:
        return bool(self.result and self.result.preliminary)


def faults_with(found: Installation, path: str, value: object) -> tuple[Message, ...]:
    """Those that the case would have with this value, without calculating."""
    try:
        filled(found.overlaid(Installation(overlay_of({path: value}))).case)
    except InputError as error:
        return error.problems
    return ()


def assess(view: View) -> Assessment:
    try:
        return Assessment(view.result())
    except InputError as error:
        return Assessment(faults=_all_faults(view.installations[0].data, error))
    except Exception as error:  # The entries are saved already, and the job must still open.
        logging.getLogger(__name__).exception("The check failed")
        return Assessment(faults=(Message("app.error.check", cause=repr(error)),))


def _all_faults(found: Data, error: InputError) -> tuple[Message, ...]:
    """One fault of a table hides its others, so look again without the faulty keys."""
    faults: dict[str | None, Message] = {}
    while new := {fault.path: fault for fault in error.problems if fault.path not in faults}:
        faults |= new
        places = [re.sub(r"\.\d+$", "", path) for path in new if path]
        values = [path for path in places if (key := key_at(path)) and not key.table]
        try:
            found = merge(found, overlay_of(dict.fromkeys(values)))[0]
            validate(found)
        except InputError as further:
            error = further
    return tuple(faults.values())
