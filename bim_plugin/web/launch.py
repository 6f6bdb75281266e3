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
from shared_core.text import Language, Message, say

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
    """Serves until it is interrupted. A browser that comes early waits at the socket."""
    if find_spec("nicegui") is None:
        raise refuse("web.needs_extra")
    for path in (*models, *overlays):
        require_file(path, limits.MODEL_BYTES)
        if path in models and not is_model(path):
            raise InputError(Message("cli.needs_model"), file=str(path))
    token = secrets.token_urlsafe(24)
    with socket.create_server((HOST, 0)) as listener:
        address = f"http://{HOST}:{listener.getsockname()[1]}/?token={token}"
        print(address, flush=True)
        print(say("web.started", language), file=sys.stderr, flush=True)
        if browser:
            import webbrowser

            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        from bim_plugin.web.server import serve
        from bim_plugin.web.workspace import Workspace

        sys.setswitchinterval(_SWITCH_S)
        # Uvicorn stops at SIGINT also in a job that ignores it, and then hands the signal on to this handler.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            serve(Workspace(models, overlays, complain), listener, token, language)
        except KeyboardInterrupt:
            # A thread may still be meshing, and the usual ending would free the geometry kernel under it.
            sys.stderr.flush()
            os._exit(128 + signal.SIGINT)
