import os
from importlib.util import find_spec

import pytest

from bim_plugin.web.tab import Tab
from bim_plugin.web.workspace import Workspace
from tests.bim_plugin.web import serving


def _require(is_there, reason):
    if not is_there:
        (pytest.fail if os.environ.get("FLUECHECK_REQUIRE_BROWSER") == "1" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def extra():
    _require(find_spec("nicegui"), 'the extra "web" is not installed')


@pytest.fixture(scope="module")
def browser(extra):
    _require(find_spec("playwright"), "Playwright is not installed")
    _require(serving.chromium(), "there is no chromium on the PATH, and FLUECHECK_BROWSER names none")
    with serving.browser() as own:
        yield own


@pytest.fixture
def open_tab():
    """Gives a tab on a workspace that has read its files and does not watch them."""
    workspaces = []

    def opened(model, *overlays):
        workspaces.append(workspace := Workspace([model], overlays))
        workspace.run(workspace.follow).result()
        return Tab(workspace, "en")

    yield opened
    for workspace in workspaces:
        workspace.stop()
