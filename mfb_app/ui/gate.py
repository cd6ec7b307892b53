"""Guards for the routes that run no page, and so never reach the sign-in check."""

from collections import Counter
from contextlib import suppress
from urllib.parse import quote, unquote, urlsplit

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mfb_app.hosting import memory
from mfb_app.ui import access, privacy, sign_ins
from mfb_app.ui.frame import PAGES

_RETURN_COOKIE = "mfb_return"
_UPLOADS = "/_stcore/upload_file/"


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        #: The bytes of uploads that are under way, by session.
        self._arriving: Counter[str] = Counter()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
        route = scope["path"].removeprefix(base)
        if refusal := _refusal(route, request):
            return await refusal(scope, receive, send)
        if route.startswith(_UPLOADS) and scope["method"] == "PUT":
            return await self._upload(route.removeprefix(_UPLOADS), scope, receive, send)

        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                _keep_the_link(route, base, request, MutableHeaders(scope=message))
            await send(message)

        await self._app(scope, receive, sending)

    async def _upload(self, address: str, scope: Scope, receive: Receive, send: Send) -> None:
        """Streamlit keeps an upload before any page sees it, so its room is checked here."""
        session, size = (
            address.partition("/")[0],
            HTTPConnection(scope).headers.get("content-length", ""),
        )
        refusal = None
        if not size.isdecimal():
            refusal = PlainTextResponse("Give the file's size.", 411)
        elif int(size) + self._arriving[session] + privacy.uploaded_bytes(session) > memory.share():
            refusal = PlainTextResponse(
                "That is more than one visitor may hold. Remove a file.", 413
            )
        elif not memory.makes_room(2 * (int(size) + self._arriving.total()), lasting=True):
            refusal = PlainTextResponse(str(memory.busy()), 503)
        if refusal:
            return await refusal(scope, receive, send)
        self._arriving += Counter({session: int(size)})
        try:
            await self._app(scope, receive, send)
        finally:
            self._arriving -= Counter({session: int(size)})


def _refusal(route: str, request: HTTPConnection) -> PlainTextResponse | None:
    guarded = route.startswith((_UPLOADS, "/media", "/_stcore/metrics"))
    if not (guarded or route.startswith("/auth/logout")) or access.is_open():
        return None
    # With no list, nobody has been admitted, and a broken secrets.toml could verify no cookie.
    with suppress(Exception):
        if not guarded:
            sign_ins.record(request.cookies, admitted=False)
        if sign_ins.is_admitted(request.cookies):
            return None
    return PlainTextResponse("Sign in first.", 403) if guarded else None


def _keep_the_link(route: str, base: str, request: HTTPConnection, headers: MutableHeaders) -> None:
    """Streamlit ends a sign-in on the first page. Go back to the page where it began."""
    attributes = f"Path={base}/; HttpOnly; SameSite=Lax"
    if route == "/auth/login":
        came_from = urlsplit(request.headers.get("referer", ""))
        link = quote(f"{came_from.path.removeprefix(base).strip('/')}?{came_from.query}", safe="")
        headers.append("set-cookie", f"{_RETURN_COOKIE}={link[:3000]}; Max-Age=900; {attributes}")
    elif route == "/oauth2callback" and "location" in headers:
        page, _, query = unquote(request.cookies.get(_RETURN_COOKIE, "")).partition("?")
        # Only to a page of this dashboard, whatever the cookie holds.
        if page in PAGES:
            headers["location"] = f"{base}/{page}?{quote(query, safe='=&%+')}".rstrip("?")
        headers.append("set-cookie", f"{_RETURN_COOKIE}=; Max-Age=0; {attributes}")
