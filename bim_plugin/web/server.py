"""The server and its routes."""

import asyncio
import multiprocessing
import socket
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from urllib.parse import quote

import uvicorn
from fastapi import FastAPI, HTTPException, Request
from fastapi.responses import FileResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from nicegui import Client, run, ui
from nicegui.elements import scene  # noqa: F401  It brings three.js, as the module `nicegui-scene`.
from starlette.requests import ClientDisconnect

from bim_plugin.web.guard import Guard
from bim_plugin.web.pages import start_page, tab_page
from bim_plugin.web.projects import Projects
from bim_plugin.web.recent import Files
from bim_plugin.web.start import Start
from bim_plugin.web.workspace import Workspace
from shared_core import InputError
from shared_core.base import limits
from shared_core.base.files import on_disk
from shared_core.report.canvas.fonts import VARIABLE_FONT
from shared_core.text import LANGUAGES, Language

STATIC = Path(__file__).with_name("static")
_PATIENCE_S = 120
"""A large model keeps the interpreter busy for seconds, which must not pass for a lost connection."""
_MESSAGE_BYTES = limits.MEGABYTE
_FRESH = {"cache-control": "no-store"}
_LOOK_S, _FIRST_LOOKS, _LOOKS_CLOSED, _LOOKS_ASLEEP = 5, 60, 6, 12 * 720
_HEAD = '<link rel="stylesheet" href="/static/workspace.css">' + "".join(
    f'<link rel="modulepreload" href="/static/{path.name}">'
    for path in sorted(STATIC.glob("*.js"))
    if path.stem != "workspace"
)


class Attendance:
    """Tells a server that has no console when to end: once every page that it has sent is closed."""

    def __init__(self) -> None:
        self._pages, self._looks = set[str](), -_FIRST_LOOKS

    def expect(self) -> None:
        """A page has been sent, which may never come to life."""
        self._looks = -_FIRST_LOOKS

    def came(self, page: str) -> None:
        self._pages.add(page)
        self._looks = 0

    def went(self, page: str) -> None:
        self._pages.discard(page)
        self._looks = 0

    def is_over(self, is_connected: bool) -> bool:
        """After one more look. A page that a browser has put to sleep says nothing, and is waited for."""
        self._looks = 0 if is_connected and self._pages else self._looks + 1
        return self._looks > (_LOOKS_ASLEEP if self._pages else _LOOKS_CLOSED)


def serve(
    projects: Projects,
    files: Files | InputError | None,
    listener: socket.socket,
    token: str,
    language: Language,
    ends_with_its_pages: bool = False,
) -> None:
    """Without `files`, or with the reason why they cannot be opened, it begins with the start page."""
    attendance, refusals = Attendance(), [files] if isinstance(files, InputError) else []

    @ui.page("/", language="de" if language == "de" else "en-US", response_timeout=_PATIENCE_S)
    async def page(client: Client, lang: str = "", project: str = "") -> None:
        spoken = next((known for known in LANGUAGES if known == lang), language)
        attendance.expect()
        client.on_connect(lambda: attendance.came(client.id))
        ui.add_head_html(_HEAD)
        if workspace := projects.find(project):
            tab_page(projects, projects.new_tab(workspace, spoken))
        else:
            start_page(await asyncio.to_thread(Start, projects, spoken, refusals.pop() if refusals else None))

    async def attend() -> None:
        while not attendance.is_over(any(one.has_socket_connection for one in Client.instances.values())):
            await asyncio.sleep(_LOOK_S)
        server.should_exit = True

    @asynccontextmanager
    async def running(_: FastAPI) -> AsyncIterator[None]:
        """NiceGUI has started by now. It scans all objects, which breaks a tuple that a thread is filling."""
        projects.first = projects.open(files) if isinstance(files, Files) else None
        attending = asyncio.create_task(attend()) if ends_with_its_pages else None
        yield
        if attending:
            attending.cancel()
        projects.stop()

    app = FastAPI(openapi_url=None, lifespan=running)
    _add_routes(app, projects, attendance)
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
    server = uvicorn.Server(config)
    # Windows' usual loop stops listening when a connection is reset while it is being accepted.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.run(server.serve([listener]))


def _add_routes(app: FastAPI, projects: Projects, attendance: Attendance) -> None:
    """None takes a path: files are known by the numbers that their workspace gave them."""
    app.mount("/static", StaticFiles(directory=STATIC))

    def found(project: str) -> Workspace:
        if (workspace := projects.find(project)) is None:
            raise HTTPException(404)
        return workspace

    @app.get("/font")
    async def font() -> Response:
        return FileResponse(VARIABLE_FONT, media_type="font/ttf")

    @app.post("/closed/{page}")
    async def closed(page: str) -> Response:
        attendance.went(page)
        return Response(status_code=204)

    @app.get("/data/{name}")
    async def data(name: str, project: str = "") -> Response:
        """Empty once it is superseded, which a page learns a moment later."""
        content = found(project).published.get(name, b"[]")
        return Response(content, media_type="application/json", headers=_FRESH)

    @app.get("/file/{number}")
    async def file(number: int, project: str = "") -> Response:
        downloads = found(project).downloads
        if not (0 <= number < len(downloads) and on_disk(downloads[number]).is_file()):
            raise HTTPException(404)
        return FileResponse(on_disk(downloads[number]), filename=downloads[number].name, headers=_FRESH)

    @app.get("/handover")
    def handover(project: str = "") -> Response:
        try:
            name, content = found(project).files.outputs.handover_zip()
        except InputError:
            raise HTTPException(404) from None
        named = {"content-disposition": f"attachment; filename*=utf-8''{quote(name)}"}
        return Response(content, media_type="application/zip", headers=_FRESH | named)

    @app.put("/drop/{tab}")
    async def drop(
        tab: str, name: str, request: Request, firm: bool = False, further: bool = False
    ) -> Response:
        if (target := projects.tabs.get(tab)) is None:
            raise HTTPException(404)
        why, status = "too_large", 413
        try:
            with tempfile.TemporaryDirectory(prefix="fluecheck-", ignore_cleanup_errors=True) as folder:
                if await _received(request, upload := Path(folder, "upload")):
                    is_taken = await asyncio.wrap_future(target.drop(name, upload, firm, further))
                    return JSONResponse({"taken": is_taken}, 200 if is_taken else 422)
        except OSError:
            why, status = "no_room", 422
        except ClientDisconnect:
            why, status = "unreadable", 422
        target.act({"do": "not_uploaded", "name": name, "why": why, "is_further": further})
        return JSONResponse({"taken": False}, status)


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
