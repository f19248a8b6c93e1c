"""A wearer's calibration for one joint."""

import math
from dataclasses import dataclass

from myodrive.decoding.joint.activity import ActivityScale
from myodrive.decoding.joint.models.model import JointModel
from myodrive.decoding.sensor import SensorProfile
from myodrive.signal.stream import Array

RADIANS_PER = {"deg": math.pi / 180, "rad": 1.0}


@dataclass(frozen=True)
class JointProfile(SensorProfile):
    angle_unit: str  # A key of RADIANS_PER, and the unit of the angles below.
    angle_range: tuple[float, float]  # The lowest and highest in the calibration. No estimate lies outside.
    rest_angle: float  # Where the limb was while its muscles were quietest.
    scale: ActivityScale
    model: JointModel

    def angles(self, positions: Array) -> Array:
        """Return the angles that a model's positions stand for."""
        return (self.rest_angle + positions * stroke(self.angle_range, self.rest_angle)).clip(*self.angle_range)


def stroke(angle_range: tuple[float, float], rest_angle: float) -> float:
    """Return the size of the range, negative if the muscles make the angle smaller."""
    low, high = angle_range
    return high - low if rest_angle - low <= high - rest_angle else low - high
