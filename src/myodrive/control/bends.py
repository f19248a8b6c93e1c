"""Lets a rider with no gestures for curves bend the path: a turn that follows forward at once goes on rolling."""

import math

from myodrive.control.taps import FLICKER_S
from myodrive.gestures import Contraction

AT_ONCE_S = 0.45  # The decoder says rest for a moment between any two gestures.
ROLLING_S = 0.5  # Less of forward may be the decoder's mistake at the start of a pivot.
FLICK_S = 0.45


class Roll:
    """Knows whether the chair has been asked forward without a break."""

    def __init__(self) -> None:
        self._start_s = self._end_s = -math.inf

    def goes_on(self, now_s: float) -> bool:
        return 0 <= now_s - self._end_s <= AT_ONCE_S and self._end_s - self._start_s >= ROLLING_S

    def extend(self, now_s: float) -> None:
        if not 0 <= now_s - self._end_s <= AT_ONCE_S:
            self._start_s = now_s
        self._end_s = now_s


class TwoMuscleBends:
    """The left muscle holds forward, so it cannot also mean left. A flick of the right one turns that on and off."""

    def __init__(self, left: str, right: str) -> None:
        self._left, self._right = left, right
        self.restart()

    def restart(self) -> None:
        self._other: Contraction | None = None
        self._way = ""  # Until the right muscle has joined in, the taps' word stands.

    def hear(self, now_s: float, gesture: str) -> str:
        """Return forward, left or right, or nothing."""
        if gesture == self._right:
            other = self._other = self._other or Contraction(gesture, now_s, now_s)
            other.end_s, self._way = now_s, self._way or "forward"
            return "right" if other.duration_s > FLICK_S else "forward"
        if gesture != self._left:
            return ""
        if self._other and self._other.duration_s > FLICKER_S:
            self._way = "left" if self._other.duration_s <= FLICK_S and self._way == "forward" else "forward"
        self._other = None
        return self._way
