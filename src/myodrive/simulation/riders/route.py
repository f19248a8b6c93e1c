"""Where a rider is on the course's route, and what is to be seen from there. Every kind of rider shares it."""

import cmath
import math
from dataclasses import dataclass, replace
from itertools import pairwise, starmap

import numpy as np

from myodrive.safety.chair.velocity import Velocity
from myodrive.simulation.course import Course, Leg, Point
from myodrive.simulation.engines.simulator import Pose
from myodrive.simulation.riders.surroundings import Surroundings

REACTION_S = 0.25
ARRIVED_M, LOOK_AHEAD_M, FACING_RAD = 0.15, 0.8, 0.08
_PASSED_M = 0.38  # A point that was missed by more is gone back to.
_STRAIGHT_RAD, _SHARPEST_RAD = 0.1, 1.75
_RADIUS_M, _LEAD_M, _ROOM_M = 0.9, 0.8, 0.08  # Of a curve round a right angle, and how far before its corner it begins.
_TURN_DELAY_S, _LEAD_S = 0.5, 1.7  # A slower chair curves more tightly.


@dataclass(frozen=True)
class View:
    """What a person in the chair sees, and then what the chair's sounds have told."""

    time_s: float
    pose: Pose
    velocity: Velocity
    awake: bool
    cruising: bool = False
    sequence_step: int | None = None
    speed_mode: str = ""


def wrapped(angle: float) -> float:
    return (angle + math.pi) % (2 * math.pi) - math.pi


class Route:
    def __init__(self, course: Course) -> None:
        self.surroundings, self._legs = Surroundings(course), [*course.route]
        self._start: Point = (0.0, 0.0)
        self._owed: Leg | None = None  # Its corner is being cut, and it has not been passed yet.
        self._nearest_m = math.inf
        self.held_up = False  # On this leg, by the obstacle guard.

    @property
    def finished(self) -> bool:
        return not self._legs

    @property
    def leg(self) -> Leg:
        return self._legs[0]

    def arrive(self, pose: Pose) -> None:
        """Go on to the next leg, unless the chair has come to stand too far from this one's end."""
        if math.dist(pose[:2], self.leg.to) < _PASSED_M:
            self.advance()
            self._owed = None
        else:
            self._start = pose.x, pose.y

    def forward_instead(self) -> None:
        self._legs[0] = replace(self.leg, reverse=False)

    def advance(self) -> None:
        self._owed, self._nearest_m = self.leg, math.inf
        self._start, self.held_up = self._legs.pop(0).to, False

    def watch(self, pose: Pose) -> None:
        if self._owed:
            away_m = math.dist(pose[:2], self._owed.to)
            self._nearest_m = min(self._nearest_m, away_m)
            if away_m < _PASSED_M:
                self._owed = None
            elif away_m > self._nearest_m + ARRIVED_M:
                self._legs.insert(0, replace(self._owed, reverse=True))
                self._start, self._owed = (pose.x, pose.y), None

    @property
    def reverses_next(self) -> bool:
        return len(self._legs) > 1 and self._legs[1].reverse and self.leg.face is None

    @property
    def longest_m(self) -> float:
        return max(starmap(math.dist, pairwise([self._start, *(leg.to for leg in self._legs)])))

    def remaining_m(self, pose: Pose) -> float:
        way = complex(*self.leg.to) - complex(*self._start)
        return ((complex(*self.leg.to) - complex(pose.x, pose.y)) * way.conjugate()).real / abs(way) if way else 0.0

    def aim(self, pose: Pose, on_line: bool, ahead_m: float = LOOK_AHEAD_M) -> tuple[float, float]:
        """Return the error of heading and the distance to the aim, which is the end or else just ahead on the line."""
        beyond_m = ahead_m - self.remaining_m(pose)
        aim = complex(*self.leg.to) + cmath.rect(beyond_m if on_line else max(0.0, beyond_m), self._heading)
        distance_m, bearing = cmath.polar(aim - complex(pose.x, pose.y))
        return wrapped(bearing - pose.yaw + math.pi * self.leg.reverse), distance_m

    def flows_on(self, view: View, curving: bool) -> bool:
        """Whether the time has come to take up the next leg without stopping."""
        if len(self._legs) < 2 or self.leg.face is not None or self.leg.reverse or self._legs[1].reverse or self._owed:
            return False
        turn = wrapped(cmath.phase(complex(*self._legs[1].to) - complex(*self.leg.to)) - self._heading)
        delay_m = _TURN_DELAY_S * view.velocity.linear
        lead_m = min(_LEAD_S * view.velocity.linear, _LEAD_M) * math.tan(min(abs(turn), _SHARPEST_RAD) / 2)
        if self.remaining_m(view.pose) > max(lead_m, ARRIVED_M) + delay_m:
            return False
        if abs(turn) < _STRAIGHT_RAD:
            return True
        return curving and abs(turn) < _SHARPEST_RAD and self._has_room(view.pose, delay_m, turn)

    @property
    def _heading(self) -> float:
        return cmath.phase(complex(*self.leg.to) - complex(*self._start))

    def _has_room(self, pose: Pose, delay_m: float, turn: float) -> bool:
        inward = cmath.rect(math.copysign(_RADIUS_M, turn), pose.yaw + math.pi / 2)
        centre = complex(pose.x, pose.y) + cmath.rect(delay_m, pose.yaw) + inward
        arc = [(centre - inward * cmath.exp(1j * part), pose.yaw + part) for part in np.linspace(0, turn, 8)]
        return all(self.surroundings.clearance_m(Pose(at.real, at.imag, yaw)) > _ROOM_M for at, yaw in arc)
