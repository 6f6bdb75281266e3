"""The routes, and the one NiceGUI page that carries a tab's view to the browser and its actions back."""

import asyncio
import json
import multiprocessing
import socket
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import uvicorn
from fastapi import FastAPI, HTTPException, Request
from fastapi.responses import FileResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from nicegui import Client, run, ui
from nicegui.element import Element
from nicegui.elements import scene  # noqa: F401  It brings three.js, as the module `nicegui-scene`.

from bim_plugin.web.guard import Guard
from bim_plugin.web.tab import Tab
from bim_plugin.web.view import view
from bim_plugin.web.workspace import Workspace
from shared_core.base import limits
from shared_core.report.canvas.fonts import VARIABLE_FONT
from shared_core.text import LANGUAGES, Language

STATIC = Path(__file__).with_name("static")
_PATIENCE_S = 120
"""A large model keeps the interpreter busy for seconds, which must not pass for a lost connection."""
_MESSAGE_BYTES = limits.MEGABYTE
_HEAD = '<link rel="stylesheet" href="/static/workspace.css">' + "".join(
    f'<link rel="modulepreload" href="/static/{path.name}">'
    for path in sorted(STATIC.glob("*.js"))
    if path.stem != "workspace"
)


class Page(Element, component="static/workspace.js"):
    def __init__(self, tab: Tab) -> None:
        super().__init__()
        self._tab, self._loop, self._is_due = tab, asyncio.get_running_loop(), False
        self.props["json"] = json.dumps(view(tab))
        self.on("act", lambda event: tab.act(event.args))

    def changed(self) -> None:
        """From any thread. Changes that come close together are sent as one."""
        if not self._is_due and not self._loop.is_closed():
            self._is_due = True
            self._loop.call_soon_threadsafe(self._send)

    def _send(self) -> None:
        self._is_due = False
        if not self.is_deleted and (text := json.dumps(view(self._tab))) != self.props["json"]:
            self.props["json"] = text


def serve(workspace: Workspace, listener: socket.socket, token: str, language: Language) -> None:
    tabs: dict[str, Tab] = {}

    @ui.page("/", language="de" if language == "de" else "en-US", response_timeout=_PATIENCE_S)
    def page(client: Client, lang: str = "") -> None:
        tab = Tab(workspace, next((known for known in LANGUAGES if known == lang), language))
        ui.add_head_html(_HEAD)
        changed = Page(tab).changed
        tabs[tab.id] = tab
        workspace.listeners.add(changed)
        changed()

        def forget() -> None:
            workspace.listeners.discard(changed)
            del tabs[tab.id]

        client.on_delete(forget)

    app = _routes(workspace, tabs)
    if "fork" in multiprocessing.get_all_start_methods():
        # NiceGUI's pool is never used. Made for `spawn`, it starts a process that warns of leaks at our exit.
        run.process_pool_start_method = "fork"
    ui.run_with(
        app,
        title="fluecheck",
        favicon=STATIC / "icon.svg",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=_PATIENCE_S,
        message_history_length=50,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(app, token, listener.getsockname()[1]),
        log_level="error",
        proxy_headers=False,
        server_header=False,
        ws_max_size=_MESSAGE_BYTES,
        ws_ping_interval=None,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=1,
    )
    uvicorn.Server(config).run([listener])


def _routes(workspace: Workspace, tabs: dict[str, Tab]) -> FastAPI:
    """None takes a path: files are known by the numbers that the workspace gave them."""

    @asynccontextmanager
    async def running(_: FastAPI) -> AsyncIterator[None]:
        """NiceGUI has started by now. It scans all objects, which breaks a tuple that a thread is filling."""
        workspace.start()
        yield
        workspace.stop()

    app = FastAPI(openapi_url=None, lifespan=running)
    app.mount("/static", StaticFiles(directory=STATIC))

    @app.get("/font")
    async def font() -> Response:
        return FileResponse(VARIABLE_FONT, media_type="font/ttf")

    @app.get("/data/{name}")
    async def data(name: str) -> Response:
        """Empty once it is superseded, which a page learns a moment later."""
        return Response(workspace.published.get(name, b"[]"), media_type="application/json")

    @app.get("/file/{number}")
    async def file(number: int) -> Response:
        if not (0 <= number < len(workspace.downloads) and workspace.downloads[number].is_file()):
            raise HTTPException(404)
        path = workspace.downloads[number]
        return FileResponse(path, filename=path.name, headers={"cache-control": "no-store"})

    @app.put("/drop/{tab}")
    async def drop(tab: str, name: str, request: Request, firm: bool = False) -> Response:
        if tab not in tabs:
            raise HTTPException(404)
        with tempfile.TemporaryDirectory(prefix="fluecheck-") as folder:
            if not await _received(request, upload := Path(folder, "upload")):
                tabs[tab].act({"do": "too_large", "name": name})
                raise HTTPException(413)
            is_taken = await asyncio.wrap_future(tabs[tab].drop(name, upload, firm))
        return JSONResponse({"taken": is_taken}, 200 if is_taken else 422)

    return app


async def _received(request: Request, target: Path) -> bool:
    """False as soon as it is known to be too large."""
    if int(request.headers.get("content-length", 0)) > limits.BUNDLE_BYTES:
        return False
    with target.open("wb") as stream:
        async for chunk in request.stream():
            if stream.tell() + len(chunk) > limits.BUNDLE_BYTES:
                return False
            stream.write(chunk)
    return True
