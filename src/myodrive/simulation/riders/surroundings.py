"""What the virtual rider can see of the walls and of people."""

import cmath

import numpy as np

from myodrive.safety.chair.footprint import Footprint
from myodrive.simulation.course import Course
from myodrive.simulation.engines.simulator import Pose
from myodrive.simulation.engines.walkers import Walkers

_SPACING_M = 0.05
_COURTESY_M, _LANE_M = 1.0, 0.6  # Ahead of the toes, and to each side of the middle.


class Surroundings:
    def __init__(self, course: Course) -> None:
        faces = [np.empty(0, complex)]
        for wall in course.walls:
            length, thickness, _ = wall.size
            along = np.linspace(-length / 2, length / 2, round(length / _SPACING_M) + 2)
            for side in (-0.5j, 0.5j):
                faces.append(complex(*wall.centre[:2]) + (along + side * thickness) * cmath.exp(1j * wall.yaw))
        self._places, self._footprint = np.concatenate(faces), Footprint()
        self._walkers = Walkers(course.people)

    def person_ahead(self, time_s: float, pose: Pose) -> bool:
        """Call it at every look, since people set off when the chair comes near."""
        legs = (self._walkers.legs(time_s, pose) - complex(pose.x, pose.y)) * cmath.exp(-1j * pose.yaw)
        reach_m = self._footprint.footprint_front_m + _COURTESY_M
        return any(0 < leg.real < reach_m and abs(leg.imag) < _LANE_M for leg in legs)

    def clearance_m(self, pose: Pose) -> float:
        """Return the gap between the chair and the nearest wall."""
        around = (self._places - complex(pose.x, pose.y)) * cmath.exp(-1j * pose.yaw)
        return float(self._footprint.clearance_m(around).min(initial=np.inf))
