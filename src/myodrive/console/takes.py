"""The take that is being recorded. It has a thread of its own, so that a slow disk holds nothing else up."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from myodrive.errors import MyodriveError
from myodrive.fitting.protocols import Protocol
from myodrive.fitting.rider import Rider
from myodrive.fitting.sitting import Sitting
from myodrive.signal.stream import Block, SignalInfo

_UNSEEN = "Paused, because no page was showing the cues."


class LiveTake:
    """`base` names the profile that a refit starts from."""

    def __init__(self, rider: Rider, protocol: Protocol, info: SignalInfo, base: str | None) -> None:
        self.rider, self.task, self.info, self.base = rider, protocol.task, info, base
        self._sitting = Sitting(protocol, info, rider.new_recording(protocol.name))
        self.recording = self._sitting.path.name
        self._thread = ThreadPoolExecutor(1, "take")
        self._unseen = False
        self._do(lambda _: None)

    @property
    def cueing(self) -> bool:
        return self.status["state"] in ("waiting", "recording")

    def feed(self, blocks: list[Block]) -> None:
        def feed_all(sitting: Sitting) -> None:
            with suppress(MyodriveError):  # The sitting has paused, and its notice says why.
                for block in blocks:
                    sitting.feed(block)

        self._thread.submit(self._do, feed_all)

    def pause_unseen(self) -> None:
        self._unseen = True
        self._thread.submit(self._do, Sitting.pause)

    async def change(self, step: Callable[[Sitting], None]) -> None:
        self._unseen = False
        await asyncio.wrap_future(self._thread.submit(self._do, step))

    async def close(self) -> None:
        await self.change(Sitting.close)
        self._thread.shutdown()

    def _do(self, step: Callable[[Sitting], None]) -> None:
        try:
            step(self._sitting)
        finally:
            notice = {"notice": _UNSEEN} if self._unseen else {}
            self.gesture: str = self._sitting.gesture
            self.status: dict[str, Any] = self._sitting.status() | {"recording": self.recording} | notice
