"""Saves the last minutes as a bag, whenever the chair has stopped or been parked."""

import math
import os
import time
from pathlib import Path

from myodrive.errors import InputError
from myodrive.graph.settings import BlackBoxParameters
from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.base import BaseNode
from myodrive.nodes.plumbing.taps import Taps
from myodrive.recordings.bag.black_box import BlackBox
from myodrive.recordings.bag.types import typestore
from myodrive.safety.state import Mode, Reason
from myodrive.tasks.wiring import ERROR, OK, Health

_TAKE_S, _DISCOVER_S = 0.1, 0.5
_AFTERWARDS_S = 2.0  # So that the bag shows the braking.


class BlackBoxNode(BaseNode):
    """A disk that fails is reported, and stops nothing."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        settings = BlackBoxParameters.pick(self.values)
        if not settings.black_box:
            raise InputError("the black box needs a folder; add black_box:=FOLDER")
        self._folder = Path(os.path.expanduser(settings.black_box))
        self._box = BlackBox(self._folder, settings.black_box_s, settings.black_box_mb * 10**6)
        typestore()  # Slow to load, so not left for the end.
        self._taps = Taps(self, foreign=False)
        self._mode = self._reason = self._trouble = self._last = ""
        self._due_s = math.inf
        self.subscribe(topics.STATE, lambda message: self._hear_state(message.data))
        self.every(_TAKE_S, self._take)
        self.every(_DISCOVER_S, self._taps.discover)

    def health(self) -> Health:
        return Health(ERROR if self._trouble else OK, self._trouble or "keeping", {"last_bag": self._last})

    def close(self) -> None:
        """A supervisor that has crashed says nothing, and the graph is ended around it."""
        if self._reason or self._mode == Mode.DRIVING.value:
            self._reason, self._due_s = self._reason or "ended while driving", 0.0
            self._take()
        self._taps.close()

    def _hear_state(self, state: str) -> None:
        was, (self._mode, _, reason) = self._mode, state.partition(": ")
        halted = self._mode == Mode.STOPPED.value and reason != Reason.SHUTDOWN.value
        if not self._reason and (halted or was == Mode.DRIVING.value != self._mode):
            self._reason, self._due_s = state, time.monotonic() + _AFTERWARDS_S

    def _take(self) -> None:
        for message in self._taps.take():
            self._box.hear(message)
        if time.monotonic() < self._due_s:
            return
        reason, self._reason, self._due_s = self._reason, "", math.inf
        try:
            self._last, self._trouble = str(self._box.save(reason)), ""
            self.get_logger().info(f"saved {self._last}")
        except OSError as error:
            self._trouble = (
                f"cannot save a stop in '{self._folder}': {error.strerror}; free some space, or choose another folder"
            )
            self.get_logger().error(self._trouble)
