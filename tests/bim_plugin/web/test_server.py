"""A server of our own on 127.0.0.1: who is let in, and what can be asked for."""

import http.client
import re
import signal
import socket
import struct
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from bim_plugin.web import launch
from shared_core.base import limits
from tests.bim_plugin.jobs import SHEET, house
from tests.bim_plugin.web.serving import served
from tests.cli import run
from tests.helpers import ROOT
from tests.windows import held

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="


class Server:
    def __init__(self, process, address):
        self.process, self.address, self.port = process, address, urlsplit(address).port
        response = self.ask("/?" + urlsplit(address).query)
        self.page, self.headers = response.text, response.headers
        self.cookie = {"Cookie": response.headers["set-cookie"].partition(";")[0]}
        self.tab = next(iter(re.findall(r'tab\\": \\"(\w+)', self.page)), None)

    def ask(self, path, headers=None, method="GET", body=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        response.text = "" if response.status == 101 else response.read().decode(errors="replace")
        connection.close()
        return response

    def routes(self):
        """Each with its further headers, its method and the status that an admitted request gets."""
        library = re.search(r'"(/_nicegui/[^"]+/nicegui\.js)"', self.page)[1]
        return [
            *((path, {}, "GET", 200) for path in ("/", "/static/house.js", "/font", "/favicon.ico", library)),
            ("/data/0", {}, "GET", 200),
            ("/?project=none", {}, "GET", 200),
            ("/file/0", {}, "GET", 404),
            ("/handover?project=none", {}, "GET", 404),
            ("/closed/nobody", {}, "POST", 204),
            (SOCKET + "polling", {}, "GET", 200),
            (SOCKET + "websocket", UPGRADE, "GET", 101),
            (f"/drop/{self.tab}?name=empty", {}, "PUT", 422),
        ]


@pytest.fixture(scope="module")
def server(extra, tmp_path_factory):
    with served(house(tmp_path_factory.mktemp("served")), "--with", SHEET) as (process, address):
        yield Server(process, address)


def test_the_address_is_local_and_its_token_earns_a_cookie_that_scripts_cannot_read(server):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", server.address)
    assert {"HttpOnly", "SameSite=Strict"} <= set(server.headers["set-cookie"].split("; "))
    assert server.headers["content-security-policy"].startswith("default-src 'self';")


def test_every_route_admits_its_own_page(server):
    admitted = {**server.cookie, "Origin": f"http://127.0.0.1:{server.port}", "Sec-Fetch-Site": "same-origin"}
    for path, headers, method, status in server.routes():
        assert server.ask(path, admitted | headers, method).status == status, path


def test_every_route_refuses_a_request_without_the_token_or_from_elsewhere(server):
    token, cookie = urlsplit(server.address).query, server.cookie
    foreign = [
        {"Host": "example.test"},
        {"Host": f"example.test:{server.port}"},
        {"Origin": "http://example.test"},
        {"Origin": f"http://127.0.0.1:{server.port}.example.test"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ]
    requests = [
        ("", {}),
        ("token=", {}),
        (token[:-1], {}),
        ("token=%C3%A4", {"Cookie": cookie["Cookie"] + "ä"}),
        ("", cookie | {"Sec-Fetch-Site": "same-site"}),
        *((token, cookie | headers) for headers in foreign),
    ]
    for path, further, method, _ in server.routes():
        for query, headers in requests:
            response = server.ask(f"{path}{'&' if '?' in path else '?'}{query}", further | headers, method)
            assert (response.status, response.headers["set-cookie"]) == (403, None), (path, query, headers)


def test_no_request_can_name_a_file(server):
    for path in (
        "/static/../guard.py",
        "/static/%2e%2e/guard.py",
        "/file/-1",
        "/file/house.ifc",
        "/data/..%2fhouse.ifc",
    ):
        assert server.ask(path, server.cookie).status in (404, 422), path


def test_an_upload_over_the_limit_is_refused_before_it_is_read(server):
    headers = server.cookie | {"Content-Length": str(limits.BUNDLE_BYTES + 1)}
    assert server.ask(f"/drop/{server.tab}?name=big.zip", headers, "PUT").status == 413


def test_connections_that_are_reset_do_not_end_it(server):
    for _ in range(30):
        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            lingering = struct.pack("hh" if sys.platform == "win32" else "ii", 1, 0)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, lingering)
    assert server.ask("/font", server.cookie).status == 200


def test_an_upload_to_a_full_disk_is_refused_in_words(extra, tmp_path):
    script = """
import tempfile
from bim_plugin.cli import main
def full(*_, **__): raise OSError(28, "No space left on device")
tempfile.TemporaryDirectory = full
main()
"""
    with served(house(tmp_path), start=("-c", script)) as (process, address):
        server = Server(process, address)
        assert server.ask(f"/drop/{server.tab}?name=a.json", server.cookie, "PUT", b"{}").status == 422


def test_with_no_file_it_serves_the_start_page_and_only_with_the_token(extra, tmp_path):
    with served(FLUECHECK_DATA=tmp_path) as (process, address):
        server = Server(process, address)
        assert ("is_start" in server.page, server.ask("/").status) == (True, 403)


@pytest.fixture(params=[signal.default_int_handler, signal.SIG_IGN], ids=["foreground", "background"])
def shell_job(request):
    """A background job ignores SIGINT, and its children inherit that. They do not inherit a handler."""
    before = signal.signal(signal.SIGINT, request.param)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_an_interrupt_ends_it(extra, shell_job, tmp_path):
    with served(house(tmp_path), "--with", SHEET) as (process, address):
        Server(process, address).process.send_signal(signal.SIGINT)
        assert process.wait(60) == 128 + signal.SIGINT


def test_no_thread_or_process_of_ours_runs_while_the_library_starts(extra, tmp_path):
    script = """
import gc, multiprocessing.resource_tracker as tracker, os, threading
from bim_plugin.cli import main
from bim_plugin.web.workspace import Workspace
scan = gc.get_objects
gc.get_objects = lambda: print("scan", threading.active_count(), flush=True) or scan()
tracker.register = lambda *_: print("tracked", flush=True)
Workspace.start = lambda _: print("start", flush=True) or os._exit(0)
main()
"""
    command = [sys.executable, "-c", script, "open", house(tmp_path), "--no-browser"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, cwd=ROOT, check=True)
    assert done.stdout.splitlines()[1:] == ["scan 1", "start"]


def test_without_the_extra_it_says_how_to_install_it(monkeypatch, tmp_path):
    monkeypatch.setattr(launch, "find_spec", lambda name: None)
    done = run("open", house(tmp_path), "--no-browser")
    assert (done.status, done.out) == (2, "")
    assert 'pip install ".[web]"' in done.err


def test_what_is_no_model_is_refused_before_an_address_is_printed(extra, tmp_path):
    for arguments in (
        [tmp_path / "none.ifc"],
        [SHEET],
        [house(tmp_path), "--with", tmp_path / "none.toml"],
        ["--with", SHEET],
    ):
        done = run("open", *arguments, "--no-browser")
        assert (done.status, done.out) == (2, "")


def test_a_model_that_its_exporter_holds_is_read_once_it_is_let_go(drive, tmp_path, monkeypatch):
    tab = drive(model := house(tmp_path), SHEET)
    model.write_bytes(model.read_bytes().replace(b"'Wood stove'", b"'Held stove'"))
    with held(model, monkeypatch):
        tab.workspace.start()
        tab.awaited(lambda shown: [notice["tone"] for notice in shown["notices"]] == ["wait"])
    assert tab.awaited(lambda shown: shown["name"] == "Held stove")
