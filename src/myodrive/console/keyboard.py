"""Lets the keyboard choose the gesture of a rider who is made up."""

import asyncio
import math
from contextlib import suppress

from myodrive.console.link import Heard
from myodrive.console.threads import off_loop
from myodrive.devices.player import MusclePlayer
from myodrive.devices.sources import SourceParameters, open_player
from myodrive.errors import MyodriveError

QUIET_S = 0.75


class Keyboard:
    def __init__(self) -> None:
        self.offered: tuple[str, ...] = ()
        self._source: object = None
        self._gestures: tuple[str, ...] = ()
        self._finding: asyncio.Task[None] | None = None
        self._held, self._held_s, self._holder = "", -math.inf, object()

    def follow(self, heard: Heard, allowed: bool) -> None:
        if (values := heard.parameters.get("emg_driver")) and values != self._source:
            self._source, self._gestures = values, ()
            self._finding = asyncio.create_task(self._find_gestures(SourceParameters.pick(values)))
        self.offered = self._gestures if allowed and values else ()

    def hold(self, gesture: object, holder: object, now_s: float) -> None:
        if gesture in self.offered:
            self._held, self._held_s, self._holder = str(gesture), now_s, holder
        else:
            self.release(holder)

    def release(self, holder: object) -> None:
        if holder is self._holder:
            self._held = ""

    def held(self, now_s: float) -> str:
        """A page must keep saying that a key is down, since one that freezes cannot say that it is up."""
        return self._held if self._held in self.offered and now_s - self._held_s <= QUIET_S else ""

    async def _find_gestures(self, source: SourceParameters) -> None:
        if source.source in ("synthetic", "stretches"):
            with suppress(MyodriveError):  # The recording may be on another host.
                if isinstance(player := await off_loop(open_player, source), MusclePlayer):
                    self._gestures = player.gestures[1:]
