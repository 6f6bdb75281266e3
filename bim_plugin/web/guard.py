"""Who is let in: every request of any kind passes here first."""

from collections.abc import Awaitable, Callable, MutableMapping
from secrets import compare_digest
from typing import Any
from urllib.parse import parse_qs

from shared_core.text import LANGUAGES, say

Scope = MutableMapping[str, Any]
Send = Callable[[Scope], Awaitable[None]]
Receive = Callable[[], Awaitable[Scope]]
App = Callable[[Scope, Receive, Send], Awaitable[None]]

_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self' ws://{host}; object-src 'none'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'"
)
"""The browser itself refuses whatever is not from here. NiceGUI and Vue need inline scripts and `eval`."""
_HEADERS = {
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
}


class Guard:
    """ASGI middleware. The token in the query earns a cookie, which does for the page's own requests."""

    def __init__(self, app: App, token: str, port: int) -> None:
        self.app, self._token = app, token
        self._hosts = (f"127.0.0.1:{port}", f"localhost:{port}")
        self._cookie = f"fluecheck-{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)
        headers: dict[str, list[str]] = {}
        for name, value in scope["headers"]:
            headers.setdefault(name.decode("latin-1").lower(), []).append(value.decode("latin-1"))
        has_token = any(
            map(self._is_token, parse_qs(scope["query_string"].decode("latin-1")).get("token", ()))
        )
        if not (self._is_from_here(headers) and (has_token or self._has_cookie(headers))):
            return await _refuse(scope, send)
        added = {**_HEADERS, "content-security-policy": _POLICY.format(host=headers["host"][0])}
        if has_token:
            added["set-cookie"] = f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict"

        async def send_with_headers(message: Scope) -> None:
            if message["type"] == "http.response.start":
                pairs = ((name.encode(), value.encode()) for name, value in added.items())
                message["headers"] = [*message.get("headers", ()), *pairs]
            await send(message)

        # There is no proxy, and NiceGUI would build its links from what one says.
        scope["headers"] = [
            pair for pair in scope["headers"] if not pair[0].lower().startswith(b"x-forwarded-")
        ]
        return await self.app(scope, receive, send_with_headers)

    def _is_token(self, text: str) -> bool:
        return compare_digest(text.encode(errors="replace"), self._token.encode())

    def _is_from_here(self, headers: dict[str, list[str]]) -> bool:
        hosts = headers.get("host", [])
        if len(hosts) != 1 or hosts[0].lower() not in self._hosts:
            return False
        return all(origin == f"http://{hosts[0].lower()}" for origin in headers.get("origin", ()))

    def _has_cookie(self, headers: dict[str, list[str]]) -> bool:
        """Browsers send it for a page on another port of this machine too, and then may name no origin."""
        if any(site not in ("same-origin", "none") for site in headers.get("sec-fetch-site", ())):
            return False
        pairs = (
            pair.strip().partition("=") for line in headers.get("cookie", ()) for pair in line.split(";")
        )
        return any(name == self._cookie and self._is_token(value) for name, _, value in pairs)


async def _refuse(scope: Scope, send: Send) -> None:
    if scope["type"] == "websocket":
        await send({"type": "websocket.close"})  # Before the handshake, this is a 403.
        return
    text = "\n".join(say("web.forbidden", language) for language in LANGUAGES)
    headers = [(b"content-type", b"text/plain; charset=utf-8"), (b"cache-control", b"no-store")]
    await send({"type": "http.response.start", "status": 403, "headers": headers})
    await send({"type": "http.response.body", "body": text.encode()})
