"""Who asks for motion, where a mux chooses between the rider and another program."""

from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.watchdog import Backlog, Watchdog

_RAMP_S = 1.2  # Nav2's velocity smoother repeats its input's stamp until that times out, by default after a second.


class Commander:
    """One stream of requests. Its stamps are on its own clock, so the next commander starts afresh."""

    def __init__(self, is_rider: bool | None, drift: float) -> None:
        """`is_rider` is None until someone has asked."""
        self.is_rider, self._backlog = is_rider, Backlog(drift)
        self._stamp_s, self._recent = 0.0, Watchdog(_RAMP_S)

    def lateness_s(self, now_s: float, stamp_s: float, early: bool) -> float:
        """Hear a stamp that is new."""
        self._stamp_s = stamp_s
        self._recent.feed(now_s)
        return self._backlog.lateness_s(now_s, None if early else stamp_s)

    def ramps(self, now_s: float, stamp_s: float, request: Velocity, before: Velocity) -> bool:
        """Whether a request with an old stamp is a smoother's next step. One that is stuck sends the same again."""
        repeated = stamp_s == self._stamp_s and not self._recent.starved(now_s)
        return repeated and not self.is_rider and (request != before or request == STILL)
