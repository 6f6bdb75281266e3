"""The one NiceGUI element, which carries a view to the browser and its actions back."""

import asyncio
import json
from collections.abc import Callable

from nicegui.element import Element

from bim_plugin.web.projects import Projects
from bim_plugin.web.start import Start
from bim_plugin.web.tab import Tab
from bim_plugin.web.view import view
from shared_core.case.paths import Data


class Page(Element, component="static/workspace.js"):
    def __init__(self, shown: Callable[[], Data], act: Callable[[Data], object]) -> None:
        super().__init__()
        self._shown, self._loop, self._is_due = shown, asyncio.get_running_loop(), False
        self.props["json"], self.props["page"] = json.dumps(shown()), self.client.id
        self.on("act", lambda event: act(event.args))

    def changed(self) -> None:
        """From any thread. Changes that come close together are sent as one."""
        if not self._is_due and not self._loop.is_closed():
            self._is_due = True
            self._loop.call_soon_threadsafe(self._send)

    def _send(self) -> None:
        self._is_due = False
        if not self.is_deleted and (text := json.dumps(self._shown())) != self.props["json"]:
            self.props["json"] = text


def start_page(start: Start) -> None:
    turn = asyncio.Lock()

    async def act(sent: Data) -> None:
        async with turn:
            await asyncio.to_thread(start.act, sent)
        page.changed()

    page = Page(start.view, act)


def tab_page(projects: Projects, tab: Tab) -> None:
    """A page that is loaded again names the tab that it was, and goes on with that."""
    workspace, has_resumed = tab.workspace, False
    tab.pages += 1

    def act(sent: Data) -> None:
        nonlocal tab, has_resumed
        if not (isinstance(sent, dict) and sent.get("do") == "resume"):
            tab.act(sent)
            return
        earlier, has_resumed = projects.tabs.get(str(sent.get("tab"))), True
        if earlier and earlier.workspace is workspace:
            tab.pages, earlier.pages, tab = tab.pages - 1, earlier.pages + 1, earlier
        page.changed()

    def leave() -> None:
        workspace.listeners.discard(page.changed)
        tab.pages -= 1

    page = Page(lambda: view(tab) | {"has_resumed": has_resumed}, act)
    workspace.listeners.add(page.changed)
    page.changed()
    page.client.on_delete(leave)
