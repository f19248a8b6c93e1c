"""Force tracking: learns rest and each gesture's maximum from the cues, and gives the effort between the two."""

import numpy as np

from myodrive.fitting.level import Level
from myodrive.fitting.protocols import MAXIMUM, Cue
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array, SignalInfo

_LEAST_RISE = 1.2  # Of a maximum over rest.


class Tracking:
    def __init__(self, info: SignalInfo) -> None:
        self.level = Level(info)
        self._heard: list[Array] = []
        self._latest = self._resting = 0.0
        self._maxima: dict[str, float] = {}

    def begin_cue(self) -> None:
        self._heard = []

    def hear(self, samples: Array) -> None:
        self._heard.append(self.level.process(samples))
        self._latest = float(self._heard[-1][-1])

    def end_cue(self, cue: Cue) -> str:
        """Return what is wrong with a maximum, if anything."""
        levels = np.concatenate(self._heard)
        settled = float(np.median(levels[len(levels) // 2 :]))  # The first half holds the reaction and the rise.
        if cue.label == REST_NAME and not self._maxima:
            self._resting = settled
        if cue.target == MAXIMUM:
            self._maxima[cue.gesture] = settled
            if self.share(cue.gesture) is None:
                return f"The maximum of '{cue.gesture}' was hardly above rest. Check the electrodes, and redo it."
        return ""

    def share(self, gesture: str) -> float | None:
        maximum = self._maxima.get(gesture, 0.0)
        if maximum <= _LEAST_RISE * self._resting:
            return None
        return round(max(self._latest - self._resting, 0.0) / (maximum - self._resting), 3)
