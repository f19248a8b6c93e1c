"""Judges a drive from the simulator's truth, and not from what the rider believes."""

import math
from dataclasses import dataclass, field

from myodrive.simulation.course import Course
from myodrive.simulation.riders.route import View, wrapped

_REACHED_M, _FACING_RAD = 0.4, 0.2
_UNDER_WAY_MPS, _STANDING_MPS = 0.1, 0.02
_RELEASED_S = 0.8  # A chair that stands this soon after the rider has let go was meant to.
_SAME_COLLISION_S = 1.0  # A chair that scrapes along a wall touches it many times.


@dataclass
class Drive:
    completed: bool = False
    time_s: float = 0.0
    path: list[list[float]] = field(default_factory=list)  # Rows of time, x, y, yaw and speed.
    collisions: list[list[float]] = field(default_factory=list)  # Rows of time, x and y.
    effort_s: float = 0.0  # For how long the rider made a gesture, or held the stick.
    needless_stops: int = 0  # The chair came to a stand while the rider was asking it to go on.


class Referee:
    def __init__(self, course: Course) -> None:
        self._course = course
        self._start_s: float | None = None
        self._touched_s = -math.inf
        self._reached, self._under_way = 0, False
        self._asked: object = None
        self._changed_s = 0.0
        self.drive = Drive()

    @property
    def out_of_time(self) -> bool:
        return self.drive.time_s >= self._course.time_limit_s

    @property
    def share_done(self) -> float:
        return self._reached / len(self._course.route)

    def watch(self, view: View, touching: bool, asked: object = None) -> None:
        """`asked` is the rider's gesture or the stick's side, or nothing at rest."""
        drive, pose, before_s = self.drive, view.pose, self.drive.time_s
        self._start_s = view.time_s if self._start_s is None else self._start_s
        drive.time_s = round(view.time_s - self._start_s, 3)
        drive.path.append([drive.time_s, *pose, view.velocity.linear])
        drive.effort_s = round(drive.effort_s + bool(asked) * (drive.time_s - before_s), 3)
        self._count_stops(view, asked)
        if touching:
            if view.time_s - self._touched_s > _SAME_COLLISION_S:
                drive.collisions.append([drive.time_s, pose.x, pose.y])
            self._touched_s = view.time_s
        if not drive.completed:
            leg = self._course.route[self._reached]
            facing = leg.face is None or abs(wrapped(leg.face - pose.yaw)) < _FACING_RAD
            self._reached += math.dist(pose[:2], leg.to) < _REACHED_M and facing
            drive.completed = self._reached == len(self._course.route)

    def _count_stops(self, view: View, asked: object) -> None:
        if asked != self._asked:
            self._asked, self._changed_s = asked, view.time_s
        if self._under_way and view.velocity.speed_mps < _STANDING_MPS:
            self._under_way = False
            self.drive.needless_stops += bool(asked) and view.time_s - self._changed_s > _RELEASED_S
        self._under_way |= view.velocity.speed_mps > _UNDER_WAY_MPS

    def summary(self, state: str, gesture: str) -> str:
        time_s, x, y, _, speed = self.drive.path[-1]
        place = f"x {x:5.2f} y {y:5.2f}  {speed:5.2f} m/s"
        return f"{time_s:5.1f} s  {place}  {gesture:9} {state}  collisions {len(self.drive.collisions)}"
