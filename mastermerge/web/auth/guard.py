"""The checks that every request must pass. A route is guarded unless it is named here as an exception."""

import re
from fnmatch import fnmatchcase
from urllib.parse import urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mastermerge.config.settings import Settings, SourceSettings
from mastermerge.errors import StoreError
from mastermerge.web.auth.visitors import CHALLENGE, Visitor, Visitors
from mastermerge.web.console.pages import answer_failure, is_for_programs, sign_in_url

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_LOOPBACK = ("localhost", "127.0.0.1", "[::1]")
_LARGEST_FORM = 100_000
FILE_FORM = "/deliveries/new"
"""The one form that carries a file."""

# The first two show no record, and a source's deliveries carry a token of their own.
_UNGUARDED = re.compile(r"/health|/static/.*|/api/sources/.+/records")
_ONLY_READS = re.compile(r"/(?:oai|sru)/?|/api/match")


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings, visitors: Visitors) -> None:
        self._app = app
        self._visitors = visitors
        self._open_reading = settings.web.open_reading
        self._roomiest = max((SourceSettings(), *settings.sources.values()), key=lambda source: source.max_bytes)
        self._hosts = (*_LOOPBACK, *settings.web.allowed_hosts, urlsplit(settings.oai.base_url or "").hostname)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        if scope["method"] == "HEAD" and not is_for_programs(Request(scope)):
            scope = {**scope, "method": "GET"}  # The server drops the body.
        request = Request(scope)
        request.state.visitor = Visitor()
        refusal = self._foreign_host(request) or await self._refusal(request)
        await (refusal or self._app)(scope, receive, send_with_headers)

    def _foreign_host(self, request: Request) -> Response | None:
        """Refuse unknown host names. Another site could point its own name at this server (DNS rebinding)."""
        host = re.sub(r"\.?(:\d*)?$", "", request.headers.get("Host", "").lower(), count=1)
        own_address = (request.scope.get("server") or [None])[0]
        wildcards = [allowed for allowed in self._hosts if allowed and allowed.startswith("*")]
        if (
            (host and (host in self._hosts or host.strip("[]") == own_address))
            or any(fnmatchcase(host, wildcard) for wildcard in wildcards)
            or request.scope["path"] == "/health"
        ):
            return None
        told = f"This server does not answer to the name {host[:200]!r}; add it to web.allowed_hosts in config.yaml.\n"
        return PlainTextResponse(told, 400)

    async def _refusal(self, request: Request) -> Response | None:
        path = request.scope["path"]
        if _UNGUARDED.fullmatch(path):
            return None
        changes = request.method not in ("GET", "HEAD", "OPTIONS") and not _ONLY_READS.fullmatch(path)
        needs_user = (changes or not self._open_reading) and path != "/sign-in"
        try:
            if changes:
                _check_origin(request)
            has_credentials = "Cookie" in request.headers or "Authorization" in request.headers
            if has_credentials and (needs_user or not is_for_programs(request)):
                request.state.visitor = await run_in_threadpool(self._visitors.identify, request)
            if changes:
                _check_size(request, self._roomiest)
            if not needs_user or request.state.visitor.name:
                return None
            if is_for_programs(request):
                raise HTTPException(401, "This needs a user; send a name and password by HTTP Basic.", CHALLENGE)
            if changes:
                raise HTTPException(403, "Nothing was changed, because you are not signed in; sign in and try again.")
            return RedirectResponse(sign_in_url(request), 303)
        except (HTTPException, StoreError) as error:
            return await answer_failure(request, error)


def _check_origin(request: Request) -> None:
    """Refuse a request that a browser sends from another site. Programs send no origin, and need no check."""
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    if site is not None:
        own = site in ("same-origin", "none")
    else:
        own = origin is None or origin.partition("://")[2].lower() == request.headers.get("Host", "").lower()
    if not own:
        raise HTTPException(403, "Nothing was changed, because the request came from a page of another site.")


def file_too_large(source: SourceSettings) -> HTTPException:
    told = f"The file is over {source.max_megabytes:g} MB; pack it with zip or gzip, or run 'mastermerge load'."
    return HTTPException(413, told)


def _check_size(request: Request, roomiest: SourceSettings) -> None:
    """A file's source is not known until its form is read, so here the highest limit of any source counts."""
    length = request.headers.get("Content-Length", "0")
    if "Transfer-Encoding" in request.headers or not length.isdecimal():
        raise HTTPException(411, "The request does not say how long it is; send a Content-Length header.")
    if request.scope["path"] == FILE_FORM:
        if int(length) > roomiest.max_bytes + _LARGEST_FORM:
            raise file_too_large(roomiest)
    elif int(length) > _LARGEST_FORM:
        raise HTTPException(413, f"The request is too large; send at most {_LARGEST_FORM:,} bytes.")
