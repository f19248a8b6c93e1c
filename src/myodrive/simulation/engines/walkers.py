"""People who cross the chair's way. They are worked out here, so every engine, the rider and a picture agree."""

import cmath
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from myodrive.safety.chair.footprint import Footprint, Places
from myodrive.safety.chair.velocity import Velocity
from myodrive.simulation.course import Person
from myodrive.simulation.engines.simulator import Observation, Pose, Simulator
from myodrive.simulation.machines.chair import Chair, WheelTorques

LEG_RADIUS_M, _HALF_STANCE_M, _STRIDE_M = 0.05, 0.1, 1.2


class Walkers:
    """Each sets off when the chair comes near, and gives way to nothing."""

    def __init__(self, people: Sequence[Person]) -> None:
        self._people = people
        self._set_off_s: dict[Person, float] = {}

    def legs(self, time_s: float, pose: Pose) -> Places:
        """Return where their legs are on the floor, two for each."""
        found = []
        for person in self._people:
            start, way = complex(*person.start), complex(*person.to) - complex(*person.start)
            if abs(start + way / 2 - complex(pose.x, pose.y)) < person.notice_m:
                self._set_off_s.setdefault(person, time_s)
            gone_m = min(person.speed_mps * (time_s - self._set_off_s.get(person, time_s)), abs(way))
            swing = complex(_STRIDE_M / 6 * np.sin(2 * np.pi * gone_m / _STRIDE_M), _HALF_STANCE_M)
            found += [start + (gone_m + side * swing) * way / abs(way) for side in (1, -1)]
        return np.array(found, complex)


class Peopled:
    """A simulator with walkers, whom the lidar sees and the chair can touch, though they do not push it."""

    def __init__(self, simulator: Simulator, people: Sequence[Person], chair: Chair) -> None:
        self._simulator, self._walkers = simulator, Walkers(people)
        self._footprint = Footprint(chair.front_m, chair.back_m, 2 * chair.half_width_m)
        self._lidar_x_m, self._rays = chair.lidar.position[0], np.exp(-1j * chair.lidar.angles)[:, None]

    def step(self, command: Velocity | WheelTorques) -> Observation | None:
        if (seen := self._simulator.step(command)) is None:
            return None
        pose, ranges = seen.pose, seen.ranges
        legs = (self._walkers.legs(seen.time_s, pose) - complex(pose.x, pose.y)) * cmath.exp(-1j * pose.yaw)
        if ranges is not None:
            along = (legs - self._lidar_x_m) * self._rays
            inside = np.where(along.real > 0, LEG_RADIUS_M**2 - along.imag**2, -1)
            hits = np.where(inside > 0, along.real - np.sqrt(np.abs(inside)), np.inf)
            ranges = np.minimum(ranges, hits.min(axis=1))
        touching = seen.touching or bool(self._footprint.clearance_m(legs).min() < LEG_RADIUS_M)
        return replace(seen, ranges=ranges, touching=touching)

    def close(self) -> None:
        self._simulator.close()
