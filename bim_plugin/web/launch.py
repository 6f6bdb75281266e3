"""Starting the workspace. The address is printed before anything heavy is imported."""

import os
import secrets
import signal
import socket
import sys
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from threading import Thread

from shared_core.base import limits
from shared_core.base.errors import InputError, refuse
from shared_core.base.files import is_model, require_file
from shared_core.text import Language, Message, say, system_language

HOST = "127.0.0.1"
_SWITCH_S = 0.001
"""How long a thread may keep the interpreter. An answer passes three threads while others search or mesh."""


def launch(
    models: Sequence[Path],
    overlays: Sequence[Path],
    language: Language,
    browser: bool,
    complain: Callable[[InputError], object],
) -> None:
    """Serves until it is interrupted. With no models it begins with the start page."""
    if find_spec("nicegui") is None:
        raise refuse("web.needs_extra")
    _require(models, overlays)
    _serve(models, overlays, language, browser, complain)


def main_without_console() -> None:
    """For a menu or "Open with". The start page says what cannot be opened, and closing all pages ends it."""
    from bim_plugin.web.recent import as_before

    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    models = [Path(argument) for argument in sys.argv[1:]]
    if find_spec("nicegui") is None:
        sys.exit(say("web.needs_extra", system_language()))
    try:
        _require(models, [])
    except InputError as error:
        _serve([], [], system_language(), True, id, error, has_console=False)
    else:
        _serve(*as_before(models), system_language(), True, id, has_console=False)


def _require(models: Sequence[Path], overlays: Sequence[Path]) -> None:
    if overlays and not models:
        raise refuse("web.overlays_alone")
    for path in (*models, *overlays):
        require_file(path, limits.MODEL_BYTES)
        if path in models and not is_model(path):
            raise InputError(Message("cli.needs_model"), file=str(path))


def _serve(
    models: Sequence[Path],
    overlays: Sequence[Path],
    language: Language,
    browser: bool,
    complain: Callable[[InputError], object],
    refusal: InputError | None = None,
    has_console: bool = True,
) -> None:
    """A browser that comes early waits at the socket."""
    token = secrets.token_urlsafe(24)
    with socket.create_server((HOST, 0)) as listener:
        address = f"http://{HOST}:{listener.getsockname()[1]}/?token={token}"
        print(address, flush=True)
        print(say("web.started", language), file=sys.stderr, flush=True)
        if browser:
            import webbrowser

            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        from bim_plugin.web.projects import Projects
        from bim_plugin.web.recent import Files
        from bim_plugin.web.server import serve

        sys.setswitchinterval(_SWITCH_S)
        # Uvicorn stops at SIGINT also in a job that ignores it, and then hands the signal on to this handler.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        files, status = Files(tuple(models), tuple(overlays)) if models else refusal, 0
        try:
            serve(Projects(complain), files, listener, token, language, not has_console)
        except KeyboardInterrupt:
            status = 128 + signal.SIGINT
        # A thread may still be meshing, and the usual ending would free the geometry kernel under it.
        sys.stderr.flush()
        os._exit(status)
