"""Counts blinks, and tells when three have come quickly."""

import math

_BLINKS = 3
_REARM_SHARE = 0.5  # Of the threshold.
_LEAST_GAP_S = 0.16  # No eyelid is quicker.


class BlinkCounter:
    def __init__(self, threshold: float, within_s: float) -> None:
        self._threshold, self._within_s = threshold, within_s
        self._armed = True
        self._last_s = -math.inf
        self._recent_s: list[float] = []

    def hear(self, time_s: float, size: float) -> tuple[bool, float | None]:
        """Return whether a blink is counted now, and if it is the third, the time of the first."""
        if size < _REARM_SHARE * self._threshold:
            self._armed = True
        if not self._armed or size < self._threshold or 0 <= time_s - self._last_s < _LEAST_GAP_S:
            return False, None
        self._armed, self._last_s = False, time_s
        self._recent_s = [*(each for each in self._recent_s if 0 < time_s - each <= self._within_s), time_s]
        if len(self._recent_s) < _BLINKS:
            return True, None
        first_s, self._recent_s = self._recent_s[0], []
        return True, first_s
