"""A real `fluecheck open` and a real browser, for the tests and the benchmark."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager

from tests.helpers import ROOT

LAPTOP = {"width": 1280, "height": 720}
_FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


_QUIET = {"webgl.force-enabled": True, "browser.shell.checkDefaultBrowser": False}


def program(name="chromium"):
    if name == "firefox":
        return shutil.which(os.environ.get("FLUECHECK_FIREFOX") or "")
    names = os.environ.get("FLUECHECK_BROWSER"), "chromium", "chromium-browser", "google-chrome"
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def browser(name="chromium"):
    """Firefox is Mozilla's own, driven through WebDriver BiDi."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, ExitStack() as stack:
        options = {"args": _FLAGS}
        if name == "firefox":
            screen = os.environ | {"DISPLAY": stack.enter_context(_display())}
            options = {"channel": "moz-firefox", "firefox_user_prefs": _QUIET, "env": screen}
        yield stack.enter_context(getattr(playwright, name).launch(executable_path=program(name), **options))


@contextmanager
def _display():
    """Without one, Firefox has no WebGL."""
    with subprocess.Popen(["Xvfb", "-displayfd", "1"], stdout=subprocess.PIPE, text=True) as screen:
        try:
            yield f":{screen.stdout.readline().strip()}"
        finally:
            screen.terminate()


@contextmanager
def served(*arguments, start=("-m", "bim_plugin"), **environment):
    """The process and the address that it printed. It ends by being killed."""
    command = [sys.executable, *start, "open", *map(str, arguments), "--no-browser"]
    env = os.environ | {name: str(value) for name, value in environment.items()}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT, env=env) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


@contextmanager
def watched(browser, address, ready="[data-drawn=true]"):
    """A page that must ask for nothing but its own server, and raise no error."""
    origin, strays = address.partition("/?")[0].removeprefix("http"), []
    with browser.new_context(viewport=LAPTOP) as context:
        context.set_default_timeout(60_000)
        context.on(
            "request", lambda request: request.url.startswith(f"http{origin}/") or strays.append(request.url)
        )
        page = context.new_page()
        page.on(
            "websocket", lambda socket: socket.url.startswith(f"ws{origin}/") or strays.append(socket.url)
        )
        page.on("pageerror", lambda error: strays.append(error))
        page.on("console", lambda message: _is_fault(message) and strays.append(message.text))
        page.goto(address)
        page.wait_for_selector(ready)
        yield page
    assert strays == []


def _is_fault(message):
    """Browsers also log an upload that was refused."""
    return message.type == "error" and "status of 422" not in message.text
