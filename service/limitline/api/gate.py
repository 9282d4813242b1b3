"""What happens around every request: its id, admission, a last resort for errors, the log."""

import logging
import re
import secrets
import time

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from limitline.api import access, metrics
from limitline.api.lanes import CLIENT, Client
from limitline.api.prefix import location_for, prefix_of, without_prefix
from limitline.api.problems import problem_for
from limitline.api.query import without_blanks
from limitline.api.service import Call, Service
from limitline.records.keys import ANYONE

_REQUEST_ID = re.compile(r"[\w.:-]{1,100}", re.ASCII)
_PROBES = ("/healthz", "/readyz", "/metrics")

_log = logging.getLogger("limitline.requests")


class Gate:
    """Plain ASGI, as Starlette's BaseHTTPMiddleware costs more than judging a small document."""

    def __init__(self, app: ASGIApp, service: Service) -> None:
        self._app = app
        self._service = service
        self._rate = access.RateLimit(service.settings.rate_limit)
        self._open = service.current.view().open

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        began, status, method = time.perf_counter(), 0, scope["method"]
        headers, root_path = Headers(scope=scope), self._service.settings.root_path
        prefix = prefix_of(headers, root_path)
        # On a copy, since the server leaves out the body if its own scope says HEAD.
        scope = {**scope, "method": "GET" if method == "HEAD" else method}
        scope["path"], scope["limitline.prefix"] = without_prefix(scope["path"], root_path), prefix
        given = headers.get("x-request-id", "")
        request_id = given if _REQUEST_ID.fullmatch(given) else secrets.token_hex(8)
        scope["limitline.request_id"] = request_id
        scope["query_string"] = scope["query_string"] and without_blanks(scope["query_string"])
        added = [(b"x-request-id", request_id.encode()), (b"x-content-type-options", b"nosniff")]
        if access.needs_key(scope["path"]):
            added.append((b"cache-control", b"no-store"))

        async def reply(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                own = dict(message.get("headers", ()))
                if b"location" in own:
                    own[b"location"] = location_for(own[b"location"], prefix)
                message["headers"] = [*own.items(), *(h for h in added if h[0] not in own)]
            await send(message)

        try:
            await self._admit(scope, headers)
            call = scope.get("limitline.call")
            droppable = scope["method"] == "GET"
            CLIENT.set(Client(call and call.caller.key_id, receive if droppable else None))
            # The page finds its files from an address that ends in a slash.
            app = RedirectResponse("/") if scope["path"] == root_path else self._app
            await app(scope, receive, reply)
        except Exception as error:
            if status:
                raise
            await problem_for(scope, error)(scope, receive, reply)
        finally:
            _note(scope, method, status, time.perf_counter() - began)
        return None

    async def _admit(self, scope: Scope, headers: Headers) -> None:
        if access.needs_key(scope["path"]):
            view = await self._service.view()
            self._open = view.open
            if view.open:
                access.check_local(scope, headers)
            caller = ANYONE if view.open else access.identify(headers, view)
            scope["limitline.call"] = Call(self._service, view.seen_by(caller), caller)
            if not view.open:
                self._rate.take(caller)
        elif self._open:
            # Health checks and pages must not need the database, so it is asked only to see
            # whether a first key has lifted the refusal.
            try:
                access.check_local(scope, headers)
            except HTTPException:
                self._open = (await self._service.view()).open
                if self._open:
                    raise


def _note(scope: Scope, method: str, status: int, seconds: float) -> None:
    metrics.count_request(getattr(scope.get("route"), "name", None), status, seconds)
    level = logging.DEBUG if scope["path"] in _PROBES and status < 400 else logging.INFO
    if _log.isEnabledFor(level):
        call = scope.get("limitline.call")
        fields = {
            "request_id": scope["limitline.request_id"],
            "method": method,
            "path": scope["path"][:200],
            "status": status,
            "duration_ms": round(seconds * 1000, 2),
            "org": call and call.caller.org,
            "key_id": call and call.caller.key_id,
        }
        # Made directly, as `log` would walk the stack to find its caller.
        _log.handle(_log.makeRecord(_log.name, level, "", 0, "request", (), None, extra=fields))
