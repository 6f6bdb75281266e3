import os
from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from tests.bim_plugin.web import serving
from tests.bim_plugin.web.driver import driven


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
    with serving.browser() as chromium:
        yield chromium


@pytest.fixture
def drive():
    with ExitStack() as stack:
        yield lambda *files: stack.enter_context(driven(*files))
