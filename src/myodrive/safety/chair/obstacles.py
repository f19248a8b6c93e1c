"""Slows the chair so that it can always stop before what the lidar has seen."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from myodrive.parameters import parameter
from myodrive.safety.chair.footprint import Places
from myodrive.safety.chair.ramp import RampLimits
from myodrive.safety.chair.scan import LidarMount
from myodrive.safety.chair.velocity import STILL, TURN_RADIUS_M, Velocity
from myodrive.safety.state import Caution
from myodrive.safety.watchdog import Watchdog
from myodrive.signal.stream import Array

_STRIDE_M = 0.01  # No part of the chair moves further between two poses that are checked.
_ROUNDING_M = 1e-6
_EASING_S = 0.4  # Slowing begins this much sooner than it must, so that hard braking is for surprises.
_MEMORY_S = 2.0  # Following a scan by the commands alone is a guess after this long.
_HIDDEN_S = 5.0  # What has passed into a shadow is kept for this long. It may have been a person, who has left.
_CORNER_M = 0.15
_BLOCKED_SHARE = 0.1
_NOWHERE: Places = np.empty(0, complex)


@dataclass(frozen=True)
class ObstacleParameters(LidarMount, RampLimits):
    obstacle_margin_m: float = parameter(
        0.03, "The gap kept around the footprint. A door must be wider by twice this.", "m", (0.02, 0.5)
    )
    obstacle_delay_s: float = parameter(
        0.2, "How old a scan is when it arrives, plus how long the wheels take to obey.", "s", (0.1, 1)
    )


class ObstacleGuard:
    """Keeps the last scan's points, and moves them as the chair moves, which accounts for the scan's age."""

    def __init__(self, parameters: ObstacleParameters) -> None:
        self._parameters = parameters
        self.places, self._seen_s = _NOWHERE, np.empty(0)
        self._memory = Watchdog(_MEMORY_S)
        self.blocker: Caution | None = None  # What left no room, at the last check.
        self._braking = np.array([1, 1 / TURN_RADIUS_M]) * parameters.max_braking_mps2
        # Braking that builds up at the jerk limit is as good as full braking that begins halfway through.
        self._reaction_s = parameters.obstacle_delay_s + parameters.max_braking_mps2 / parameters.max_jerk_mps3 / 2

    def see(self, now_s: float, points: Array, kept: Array | bool = False) -> None:
        """`kept` marks those of `places` that this scan could not have seen."""
        chair, seen = self._parameters, points[:, 0] + 1j * points[:, 1]
        seen = seen[chair.clearance_m(seen) > 0]  # The rest is the chair and its rider.
        kept = kept & (np.abs(now_s - self._seen_s) < _HIDDEN_S) & (chair.clearance_m(self.places) > 0)
        self.places = np.r_[seen, self.places[kept]]
        self._seen_s = np.r_[np.full(len(seen), now_s), self._seen_s[kept]]
        self.renew(now_s)

    def renew(self, now_s: float) -> None:
        self._memory.feed(now_s)

    def move(self, now_s: float, velocity: Velocity, step_s: float) -> None:
        if self._memory.starved(now_s):
            self.places, self._seen_s = _NOWHERE, np.empty(0)
        else:
            half_turn = cmath.exp(-0.5j * velocity.angular * step_s)
            self.places = (self.places * half_turn - velocity.linear * step_s) * half_turn

    def slowed(self, wanted: Velocity) -> Velocity:
        """Return as much of the velocity as the room along its arc allows."""
        share = self._clear_share(wanted, _EASING_S, braking=False)
        return Velocity(share * wanted.linear, share * wanted.angular)

    def must_brake(self, velocity: Velocity) -> bool:
        """Whether a stop begun now only just ends in time. It leaves the arc, since each axis brakes by itself."""
        return self._clear_share(velocity, 0.0, braking=True) < 1

    def hinders(self, wanted: Velocity, starting: bool) -> bool:
        """Whether there is no room for the whole of a velocity. Whatever is in the way is then the `blocker`."""
        return self._clear_share(wanted, _EASING_S * starting, not starting, blocked_share=1) < 1

    def _clear_share(
        self, velocity: Velocity, spare_s: float, braking: bool, blocked_share: float = _BLOCKED_SHARE
    ) -> float:
        """Return the share of a stop's duration, plus `spare_s`, that passes before the chair meets something."""
        self.blocker = None
        if velocity == STILL or not len(self.places):
            return 1.0
        chair, speeds = self._parameters, np.abs(velocity)
        duration_s = self._reaction_s + max(speeds / self._braking) + spare_s
        sweep_m = (speeds[0] + speeds[1] * chair.radius_m) * duration_s
        near = self.places[chair.clearance_m(self.places) < math.sqrt(2) * (sweep_m + chair.obstacle_margin_m)]
        if not len(near):
            return 1.0
        steps = math.floor(sweep_m / _STRIDE_M) + 1
        step_s = duration_s / steps
        braked_s = np.maximum(np.arange(steps) * step_s - self._reaction_s, 0) * braking
        ahead, turns = (np.sign(velocity) * np.maximum(speeds - np.outer(braked_s, self._braking), 0) * step_s).T
        headings = np.cumsum(turns)
        positions = np.cumsum(ahead * np.exp(1j * (headings - turns / 2)))
        passing = (near - positions[:, None]) * np.exp(-1j * headings)[:, None]
        (lengthwise, sideways), (least_lengthwise, least_sideways) = (
            chair.gaps_m(passing),
            self._least_m(near, velocity),
        )
        met = (lengthwise < least_lengthwise) & (sideways < least_sideways - _ROUNDING_M)
        if not met.any():
            return 1.0
        step, place = divmod(int(met.argmax()), len(near))
        self.blocker = self._side_of(near[place]) if step < blocked_share * steps else None
        return step / steps

    def _least_m(self, near: Places, velocity: Velocity) -> tuple[Array, Array]:
        """Return the gaps to keep from each place. One that is already within the margin may come no closer.

        Only a wall beside the leading corner narrows the margin for the others on its side, so that the chair can
        slide along it. A coat that hangs out does not.
        """
        chair = self._parameters
        lengthwise, sideways = chair.gaps_m(near)
        least = np.minimum(np.maximum(lengthwise, sideways), chair.obstacle_margin_m)
        beside = (lengthwise > -_CORNER_M) & (sideways > lengthwise) & (near.real * velocity.linear > 0)
        left_m, right_m = (least[beside & side].min(initial=math.inf) for side in (near.imag > 0, near.imag < 0))
        return least, np.minimum(least, np.where(near.imag > 0, left_m, right_m))

    def _side_of(self, place: Places) -> Caution:
        lengthwise, sideways = self._parameters.gaps_m(place)
        if lengthwise > sideways:
            return Caution.OBSTACLE_AHEAD if place.real > 0 else Caution.OBSTACLE_BEHIND
        return Caution.OBSTACLE_LEFT if place.imag > 0 else Caution.OBSTACLE_RIGHT
