"""A real workspace and tab in this process, used as a browser would use them."""

import json
import time
from contextlib import contextmanager
from unittest.mock import patch

from bim_plugin.web.tab import Tab
from bim_plugin.web.view import view
from bim_plugin.web.workspace import Workspace
from shared_core.case.paths import value_at


class Driver:
    def __init__(self, workspace, language="en"):
        self.workspace, self.tab = workspace, Tab(workspace, language)

    @property
    def shown(self):
        """What the page gets."""
        return json.loads(json.dumps(view(self.tab)))

    @property
    def results(self):
        return [result for _, result in self.workspace.files.state.checked]

    @property
    def errors(self):
        """The notices of what was refused or cannot be read, and the faults at fields."""
        notices = (notice for notice in self.shown["notices"] if notice["tone"] == "error")
        state = self.workspace.files.state
        faults = (one.error.in_words() for one in (self.tab.refused(state) if state else {}).values())
        return [*(line for notice in notices for line in notice["lines"]), *faults]

    def used(self, path, position=0):
        return value_at(self.results[position].case.as_data(), path)

    def act(self, do, seen=None, **details):
        """In the view that was `seen`, else in the present one. Returns the next."""
        seen = seen or self.shown
        sent = {"do": do, "revision": seen.get("revision"), "installation": seen.get("position"), **details}
        if future := self.tab.act(sent):
            future.result()
        return self.shown

    def show(self, **details):
        return self.act("show", **details)

    def enter(self, path, text, position=None):
        """It must be taken."""
        self.show(position=position)
        shown = self.act("enter", path=path, text=str(text))
        assert not self.errors
        return shown

    def drop(self, path, position=None):
        """Whether it was taken."""
        self.show(position=position)
        return self.tab.drop(path.name, path).result()

    def follow(self):
        """Read the files that have changed, as the watch does."""
        self.workspace.run(self.workspace.follow).result()
        return self.shown

    def awaited(self, find):
        for _ in range(1500):
            if found := find(self.shown):
                return found
            time.sleep(0.02)
        raise AssertionError(self.shown)


@contextmanager
def driven(model, *overlays):
    """The files are read, and not watched. A new export skips its slow trial in another process."""
    workspace = Workspace([model], overlays)
    try:
        with patch("bim_plugin.stores.model_files.sys", executable=None):
            workspace.run(workspace.follow).result()
            yield Driver(workspace)
    finally:
        workspace.stop()


GAS = "appliance.nominal.flue_gas_c"


def field(shown, path):
    return next(row["field"] for row in shown["rows"] if row["path"] == path)
