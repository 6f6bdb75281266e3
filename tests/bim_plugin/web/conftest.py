import os
from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from tests.bim_plugin.jobs import SHEET, house
from tests.bim_plugin.web import serving
from tests.bim_plugin.web.driver import driven


def require(is_there, reason):
    if not is_there:
        (pytest.fail if os.environ.get("FLUECHECK_REQUIRE_BROWSER") == "1" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def extra():
    require(find_spec("nicegui"), 'the extra "web" is not installed')


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def browser(extra, request):
    require(find_spec("playwright"), "Playwright is not installed")
    where = "FLUECHECK_FIREFOX names" if request.param == "firefox" else "the PATH and FLUECHECK_BROWSER have"
    require(serving.program(request.param), f"{where} no {request.param}")
    with serving.browser(request.param) as launched:
        yield launched


@pytest.fixture
def drive():
    with ExitStack() as stack:
        yield lambda *files: stack.enter_context(driven(*files))


@pytest.fixture
def tab(drive, tmp_path):
    return drive(house(tmp_path), SHEET)
