"""Says when the profile no longer fits the day's signal.

How far the classes have moved does not tell: the decoder follows large moves, and fails on some small ones. What
tells is a rider who tries and is not obeyed.
"""

from myodrive.safety.sequences import PAUSE_S

_TRY_S, _TRIES, _BETWEEN_TRIES_S = (2.0, 6.0), 3, 8.0  # Activity between two pauses that is as long as a wake sequence.
_MEMORY_S, _MOST_REFUSED = 15.0, 0.3  # Of the activity while the chair is awake.


class Staleness:
    def __init__(self, step_s: float) -> None:
        self._step_s = step_s
        self.restart()

    def restart(self) -> None:
        self._active_s = self._resting_s = self._refused = 0.0
        self._tries = 0

    @property
    def stale(self) -> bool:
        """A try that has just ended may yet wake the chair."""
        return (self._tries >= _TRIES or self._refused > _MOST_REFUSED) and self._resting_s > 1.5 * PAUSE_S

    def hear(self, active: bool, obeyed: bool, awake: bool) -> None:
        self._resting_s = 0.0 if active else self._resting_s + self._step_s
        if active:
            self._active_s += self._step_s
            self._refused += awake * self._step_s / _MEMORY_S * ((not obeyed) - self._refused)
        elif self._resting_s > PAUSE_S and self._active_s:
            self._tries = self._tries + 1 if _TRY_S[0] <= self._active_s <= _TRY_S[1] else 0
            self._active_s = 0.0
        if awake or self._resting_s > _BETWEEN_TRIES_S:
            self._tries = 0
