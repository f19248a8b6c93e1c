"""The stage between `emg/filtered` and `elbow/request`: the joint's estimator, and then its law."""

import math

from myodrive.control.joint_law import JointLaw, JointLawParameters, JointRequest
from myodrive.decoding.joint.estimator import JointEstimator
from myodrive.decoding.joint.profile import RADIANS_PER, JointProfile, stroke
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.stream import Block


def flexion_rad(profile: JointProfile, angle: float) -> float:
    """Turn an angle of the calibration into the device's: zero where the arm hung, and positive as muscles lift it."""
    way = math.copysign(1, stroke(profile.angle_range, profile.rest_angle))
    return way * (angle - profile.rest_angle) * RADIANS_PER[profile.angle_unit]


class JointRequester:
    def __init__(self, profile: JointProfile, law: JointLawParameters, fatigue: FatigueParameters) -> None:
        self._profile = profile
        self.estimator, self.law = JointEstimator(profile, fatigue), JointLaw(law)

    def process(self, filtered: Block) -> tuple[float, JointRequest] | None:
        """Return the newest request with its time, if there is one."""
        newest = None
        for estimate in self.estimator.process(filtered):
            request = self.law.request(estimate.time_s, flexion_rad(self._profile, estimate.angle))
            newest = (estimate.time_s, request) if request else None
        return newest
