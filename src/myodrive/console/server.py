"""The console's routes, and listening for them."""

import asyncio
import json
import os
import socket
from collections.abc import AsyncIterator, Awaitable
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from aiohttp import web

from myodrive.console.access import REPORT_POLICY, Access, refusal
from myodrive.console.actions.catalogue import ACTIONS, perform
from myodrive.console.actions.riders import report_file
from myodrive.console.session import Session
from myodrive.console.stream import Viewer
from myodrive.console.threads import off_loop
from myodrive.errors import InputError, MyodriveError, one_line

T = TypeVar("T")
STATIC = Path(__file__).with_name("static")
_MAX_BODY_BYTES = 16_384
_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".png": "image/png",
}


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "no such address"
        raise InputError(
            f"the console cannot listen on '{host}', port {port}: {cause}; choose another port or address"
        ) from error


def address_of(listener: socket.socket, access: Access) -> str:
    host, port = listener.getsockname()[:2]
    name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}/" + (f"?token={access.token}" if access.token else "")


@asynccontextmanager
async def serving(session: Session, listener: socket.socket, access: Access) -> AsyncIterator[asyncio.Task[None]]:
    """Yield the session's task, which ends only if it fails."""
    routes, app = _Routes(session), web.Application(client_max_size=_MAX_BODY_BYTES)
    access.guard(app)
    app.router.add_get("/", routes.static)
    app.router.add_get("/static/{name:.+}", routes.static)
    app.router.add_get("/stream", routes.stream)
    app.router.add_get("/reports/{rider_id}/{drive}", routes.report)
    app.router.add_post("/api/{action}", routes.act)
    runner = web.AppRunner(app, access_log=None, handle_signals=False)
    await runner.setup()
    await web.SockSite(runner, listener).start()
    ticking = asyncio.create_task(session.run())
    try:
        yield ticking
    finally:
        ticking.cancel()
        for task in routes.busy:
            task.cancel()
        await runner.cleanup()
        await perform("close_take", session, {})
        with suppress(asyncio.CancelledError):
            await ticking


class _Routes:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.busy: set[asyncio.Future[Any]] = set()
        # A request's path is only ever looked up here, and never joined to a folder.
        self._files = {path.relative_to(STATIC).as_posix(): path for path in STATIC.rglob("*") if path.suffix in _TYPES}

    async def static(self, request: web.Request) -> web.Response:
        if not (path := self._files.get(request.match_info.get("name", "index.html"))):
            return refusal(404, "the console has no such file")
        return web.Response(body=path.read_bytes(), content_type=_TYPES[path.suffix], charset="utf-8")

    async def stream(self, request: web.Request) -> web.StreamResponse:
        return await self._start(Viewer(self._session).serve(request))

    async def report(self, request: web.Request) -> web.Response:
        try:
            path = await self._start(report_file(self._session, **request.match_info))
        except MyodriveError as error:
            return refusal(404, one_line(error))
        headers = {"Content-Security-Policy": REPORT_POLICY}
        return web.Response(body=await off_loop(path.read_bytes), content_type="text/html", headers=headers)

    async def act(self, request: web.Request) -> web.Response:
        if (action := request.match_info["action"]) not in ACTIONS:
            return refusal(404, "the console has no such action; reload the page")
        if request.content_type != "application/json":  # A form on another page cannot send this type.
            return refusal(415, "the request must be JSON")
        try:
            fields = json.loads(await request.read())
        except web.HTTPRequestEntityTooLarge:
            return refusal(413, "the request is too long; type less")
        except (ValueError, RecursionError):
            fields = None
        if not isinstance(fields, dict):
            return refusal(400, "the request must be a JSON object")
        try:
            # Half a change of stage must not be left behind by a page that closes.
            return web.json_response(await asyncio.shield(self._start(perform(action, self._session, fields))) or {})
        except MyodriveError as error:
            return refusal(400, one_line(error))

    def _start(self, work: Awaitable[T]) -> asyncio.Future[T]:
        """Note the work, so that the console's end need not wait for it."""
        task = asyncio.ensure_future(work)
        self.busy.add(task)
        task.add_done_callback(self.busy.discard)
        return task
