"""The workspaces that one server has open, and the tabs that a reload comes back to."""

from collections import OrderedDict
from collections.abc import Callable
from threading import Lock

from bim_plugin.web import recent
from bim_plugin.web.recent import Files
from bim_plugin.web.tab import Tab
from bim_plugin.web.workspace import Workspace
from shared_core import InputError
from shared_core.text import Language

_MOST_TABS, _MOST_IDLE = 40, 2


class Projects:
    def __init__(self, complain: Callable[[InputError], object] = id) -> None:
        self.tabs: OrderedDict[str, Tab] = OrderedDict()
        self.first: Workspace | None = None
        """That of the files which the command named."""
        self._complain, self._lock = complain, Lock()
        self._open: OrderedDict[Files, Workspace] = OrderedDict()

    def open(self, files: Files) -> Workspace:
        """Of those that no page shows, only the latest stay in memory."""
        files = Files(*(tuple(path.absolute() for path in paths) for paths in files))
        with self._lock:
            if files not in self._open:
                idle = [key for key, one in self._open.items() if not (one.listeners or one is self.first)]
                for key in idle[:-_MOST_IDLE]:
                    self._close(self._open.pop(key))
                self._open[files] = Workspace(*files, self._complain)
                self._open[files].start()
            self._open.move_to_end(files)
        recent.note(files)
        return self._open[files]

    def find(self, id: str) -> Workspace | None:
        return next((one for one in list(self._open.values()) if one.id == id), None) if id else self.first

    def new_tab(self, workspace: Workspace, language: Language) -> Tab:
        with self._lock:
            tab = Tab(workspace, language)
            self.tabs[tab.id] = tab
            for old in [one for one in self.tabs.values() if not one.pages][:-_MOST_TABS]:
                del self.tabs[old.id]
        return tab

    def stop(self) -> None:
        for workspace in list(self._open.values()):
            workspace.stop()

    def _close(self, workspace: Workspace) -> None:
        workspace.stop()
        for tab in [tab for tab in self.tabs.values() if tab.workspace is workspace]:
            del self.tabs[tab.id]
