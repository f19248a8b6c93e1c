"""Uses a console as its page does, from a test that has no event loop."""

import asyncio
import http.client
import json
import threading
import time

import aiohttp

_GIVE_UP_S = 90  # Only a failing test waits this long.


class Background:
    """An event loop on a thread of its own."""

    def __init__(self):
        self.loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self._thread.start()

    def run(self, work):
        return asyncio.run_coroutine_threadsafe(work, self.loop).result(_GIVE_UP_S)

    def close(self):
        self.loop.call_soon_threadsafe(self.loop.stop)
        self._thread.join()
        self.loop.close()


def until(condition, shown=str):
    deadline_s = time.monotonic() + _GIVE_UP_S
    while not (met := condition()):
        assert time.monotonic() < deadline_s, f"gave up waiting: {shown()}"
        time.sleep(0.01)
    return met


def request(port, method, path, body=None, **headers):
    """Return the status, the headers and the body. Nothing is tidied on the way."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=_GIVE_UP_S)
    try:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method, path, body, {"Content-Type": "application/json"} | named)
        answer = connection.getresponse()
        return answer.status, answer.headers, answer.read()
    finally:
        connection.close()


class Page:
    """`model` holds the newest of each section. While `key` is set, it is held down."""

    def __init__(self, port):
        self.port, self.model, self.frames, self.key, self.frozen = port, {}, [], "", False
        self._background = Background()
        self._background.run(self._open())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def __getitem__(self, path):
        section, _, field = path.partition(".")
        found = self.model.get(section)
        return found[field] if found and field else found

    def post(self, action, **fields):
        status, _, body = request(self.port, "POST", f"/api/{action}", json.dumps(fields))
        assert status in (200, 400), body
        return json.loads(body)

    def do(self, action, **fields):
        answer = self.post(action, **fields)
        assert "error" not in answer, answer
        return answer

    def send(self, **message):
        self._background.run(self._socket.send_json(message))

    def until(self, condition):
        return until(condition, lambda: [self[name] for name in ("session", "state", "take", "nodes")])

    def until_more(self, frames):
        wanted = len(self.frames) + frames
        self.until(lambda: len(self.frames) >= wanted)

    def enter(self, stage):
        self.do("stage", stage=stage)
        self.until_more(2)
        self.until(lambda: self["session.status"] != "starting")
        assert (self["session.stage"], self["session.status"]) == (stage, "running"), self["session"]

    def wake(self):
        self.until(lambda: "error" not in self.post("wake"))
        self.until(lambda: self["state.mode"] == "driving")

    def close(self):
        if not self._background.loop.is_closed():
            self._background.run(self._close())
            self._background.close()

    async def _open(self):
        self._client = aiohttp.ClientSession()
        self._socket = await self._client.ws_connect(f"http://127.0.0.1:{self.port}/stream")
        self._reading = asyncio.create_task(self._read())

    async def _read(self):
        await self._socket.send_json({"type": "next"})
        async for message in self._socket:
            frame = json.loads(message.data, parse_constant=lambda name: 1 / 0)  # A browser cannot read NaN.
            self.model = self.model | frame
            self.frames.append(frame)
            while self.frozen:
                await asyncio.sleep(0.01)
            await self._socket.send_json({"type": "gesture", "gesture": self.key})
            await self._socket.send_json({"type": "next"})

    async def _close(self):
        self._reading.cancel()
        await self._client.close()
