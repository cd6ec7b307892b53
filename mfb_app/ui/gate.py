"""Guards for the routes that run no page, and so never reach the sign-in check."""

from urllib.parse import quote, unquote, urlsplit

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mfb_app.config import allowed_users
from mfb_app.hosting import memory
from mfb_app.ui import sign_ins
from mfb_app.ui.frame import PAGES

_RETURN_COOKIE = "mfb_return"


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request = HTTPConnection(scope)
        base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
        route = scope["path"].removeprefix(base)
        if refusal := _refusal(route, request):
            return await refusal(scope, receive, send)

        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                _keep_the_link(route, base, request, MutableHeaders(scope=message))
            await send(message)

        await self._app(scope, receive, sending)


def _refusal(route: str, request: HTTPConnection) -> PlainTextResponse | None:
    upload = route.startswith("/_stcore/upload_file")
    if allowed_users() is not None:
        if route.startswith("/auth/logout"):
            sign_ins.record(request.cookies, admitted=False)
        guarded = upload or route.startswith(("/media", "/_stcore/metrics"))
        if guarded and not sign_ins.is_admitted(request.cookies):
            return PlainTextResponse("Sign in first.", 403)
    size = request.headers.get("content-length", "")
    if upload and size.isdecimal() and int(size) and not memory.has_room(2 * int(size)):
        return PlainTextResponse(str(memory.busy()), 503)
    return None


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
