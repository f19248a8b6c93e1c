"""Sends each page the newest frame when it asks for one, so that nothing queues up behind a slow page."""

import asyncio
import json
import time
from contextlib import suppress
from typing import Any

from aiohttp import WSMsgType, web

from myodrive.console.session import Session

_MAX_MESSAGE_BYTES = 1024


class Viewer:
    """Remembers what one page has, and sends it only what has changed."""

    def __init__(self, session: Session) -> None:
        self._session, self._asked = session, asyncio.Event()
        self._has: dict[str, Any] = {}
        self._view: object = None
        self._columns = 0

    async def serve(self, request: web.Request) -> web.WebSocketResponse:
        socket = web.WebSocketResponse(max_msg_size=_MAX_MESSAGE_BYTES, compress=False, timeout=0.5)
        await socket.prepare(request)
        sending = asyncio.create_task(self._send(socket))  # Apart, so that a full socket cannot hold up a stop.
        try:
            async for message in socket:
                if message.type is WSMsgType.TEXT:
                    with suppress(ValueError, RecursionError):
                        self._hear(json.loads(message.data))
        finally:
            sending.cancel()
            self._session.keyboard.release(self)
        return socket

    def frame(self) -> dict[str, Any]:
        sections, view = self._session.sections, self._session.view
        frame = {name: value for name, value in sections.items() if self._has.get(name, self) != value}
        self._has = sections
        if view is not self._view:
            self._view, self._columns = view, 0
        if view and (traces := view.traces_after(self._columns)):
            frame["traces"], self._columns = traces, view.column_count
        return frame

    def _hear(self, message: object) -> None:
        match message:
            case {"type": "stop"}:
                self._session.stop()
            case {"type": "next"}:
                self._session.seen_s = time.monotonic()
                self._asked.set()
            case {"type": "gesture", "gesture": gesture}:
                self._session.keyboard.hold(gesture, self, time.monotonic())

    async def _send(self, socket: web.WebSocketResponse) -> None:
        with suppress(ConnectionError):
            while await self._asked.wait():
                await self._session.next_frame()
                self._asked.clear()
                await socket.send_str(json.dumps(self.frame(), separators=(",", ":")))
