"""Runs a joint profile over recorded signal."""

import math

from myodrive.decoding.joint.estimator import JointEstimator
from myodrive.decoding.joint.profile import JointProfile
from myodrive.signal.fatigue import ALARM_WORDS, FatigueParameters
from myodrive.signal.quality.tally import FaultTally
from myodrive.signal.stream import Block


class JointReplay:
    """Turns raw samples into angles. Through a fault it repeats the last good one, and at first that of rest."""

    def __init__(self, profile: JointProfile, parameters: FatigueParameters) -> None:
        self._preprocessor, self._estimator = profile.preprocessor(), JointEstimator(profile, parameters)
        self._tally = FaultTally()
        self._angle = profile.rest_angle

    def process(self, block: Block) -> list[tuple[float, float]]:
        """Return the time and angle of each estimate."""
        filtered, faults = self._preprocessor.process(block)
        self._tally.add(faults)
        angles = []
        for estimate in self._estimator.process(filtered):
            self._angle = self._angle if math.isnan(estimate.angle) else estimate.angle
            angles.append((estimate.time_s, self._angle))
        return angles

    def warnings(self) -> list[str]:
        return self._tally.warnings() + [f"at the end, {ALARM_WORDS}"] * self._estimator.fatigue.alarm
