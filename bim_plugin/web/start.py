"""The start page: recent projects, the sample house, and a picker for models where they lie."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, ValidationError

from bim_plugin.web import recent
from bim_plugin.web.notices import Notice
from bim_plugin.web.projects import Projects
from bim_plugin.web.recent import Files
from bim_plugin.web.views.words import labels
from shared_core import InputError
from shared_core.base import limits
from shared_core.base.errors import as_input_error, refuse
from shared_core.base.files import drives, on_disk, require_file
from shared_core.case.paths import Data
from shared_core.text import Language, Message, say

_ENDINGS = (".ifc", ".ifczip", ".ifc.zip")
_MOST_LISTED = 2000


class Request(BaseModel):
    model_config = ConfigDict(extra="ignore")

    do: Literal["show", "browse", "open", "reopen", "forget", "sample"]
    language: Language | None = None
    dismiss: int | None = None
    path: str = ""
    """A folder, or a model that was typed. Of a recent project, its first model."""
    names: list[str] = []
    """Of models in the folder on screen."""


class Start:
    def __init__(self, projects: Projects, language: Language, refusal: InputError | None = None) -> None:
        self.projects = projects
        self.language: Language = language
        self.notices = [Notice.refusing(refusal)] if refusal else []
        self.opened: str | None = None
        """The id of the workspace to go to."""
        self._recent, self._roots = recent.recent(), drives() or [Path("/")]
        self._listed: tuple[Path, list[tuple[bool, str]]] = Path.home(), []
        for folder in (*(files.models[0].parent for files in self._recent[:1]), Path.cwd(), Path.home()):
            with suppress(InputError):
                self._browse(folder)
                break

    def act(self, sent: object) -> None:
        """It reads the disk, so not on the server's own thread."""
        try:
            request = Request.model_validate(sent)
            self.notices, self.language = [], request.language or self.language
            with as_input_error():
                self._do(request)
        except InputError as error:
            self.notices = [Notice.refusing(error)]
        except ValidationError:
            return
        self._recent = recent.recent()

    def view(self) -> Data:
        language, (folder, entries) = self.language, self._listed
        return {
            "is_start": True,
            "language": language,
            "t": labels(language),
            "model": "",
            "notices": [notice.data(language) for notice in self.notices],
            "opened": self.opened,
            "recent": [
                {
                    "path": str(files.models[0]),
                    "name": ", ".join(model.name for model in files.models),
                    "folder": str(files.models[0].parent),
                }
                for files in self._recent
            ],
            "folder": str(folder),
            "parent": str(folder.parent) if folder.parent != folder else None,
            "places": [
                {"name": say("web.home", language), "path": str(Path.home())},
                *({"name": str(root), "path": str(root)} for root in self._roots),
            ],
            "entries": [
                {"name": name, "path": str(folder / name), "is_folder": not is_model}
                for is_model, name in entries[:_MOST_LISTED]
            ],
            "more": say("web.more_files", language) if entries[_MOST_LISTED:] else "",
        }

    def _do(self, request: Request) -> None:
        known = [files for files in self._recent if str(files.models[0]) == request.path][:1]
        folder, entries = self._listed
        if request.do == "browse":
            path = folder / os.path.expanduser(request.path.strip().strip('"'))  # noqa: PTH111
            if path.name.lower().endswith(_ENDINGS) and not on_disk(path).is_dir():
                self._open(recent.as_before([path]))
            else:
                self._browse(path)
        elif request.do == "open":
            if not request.names or any((True, name) not in entries for name in request.names):
                raise refuse("web.pick_a_model")
            self._open(recent.as_before([folder / name for name in request.names]))
        elif request.do == "sample":
            self._open(recent.sample())
        elif known and request.do == "reopen":
            self._open(known[0])
        elif known and request.do == "forget":
            recent.note(known[0], is_kept=False)

    def _open(self, files: Files) -> None:
        for path in (*files.models, *files.overlays):
            require_file(path, limits.MODEL_BYTES)
        self.opened = self.projects.open(files).id

    def _browse(self, folder: Path) -> None:
        try:
            folder = Path(os.path.normpath(folder))
            self._listed = folder, sorted(_entries(folder), key=lambda entry: (entry[0], entry[1].casefold()))
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or str(error)
            raise InputError(Message("web.no_folder", folder=str(folder), cause=cause)) from None


def _entries(folder: Path) -> Iterator[tuple[bool, str]]:
    """Each with whether it is a model. A saved proposal comes with its model by itself."""
    with os.scandir(on_disk(folder)) as found:
        entries = [entry for entry in found if not entry.name.startswith((".", "$"))]
    names = {entry.name.lower() for entry in entries}
    for entry in entries:
        stem = entry.name.lower().removesuffix(".flue.ifc")
        is_proposal = any(stem + ending in names for ending in _ENDINGS) and stem != entry.name.lower()
        with suppress(OSError):
            if entry.is_dir():
                yield False, entry.name
            elif entry.name.lower().endswith(_ENDINGS) and entry.is_file() and not is_proposal:
                yield True, entry.name
