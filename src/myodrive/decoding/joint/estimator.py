"""The stage between `emg/filtered` and the joint law."""

from dataclasses import dataclass

import numpy as np

from myodrive.decoding.joint.activity import bridged
from myodrive.decoding.joint.profile import RADIANS_PER, JointProfile
from myodrive.decoding.joint.smoothing import Smoother
from myodrive.decoding.push.levels import LevelMeter
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.stream import Block

_EFFORT_DELAY_S = 0.1


@dataclass(frozen=True)
class JointEstimate:
    time_s: float
    angle: float  # In the calibration's unit. Both angles are NaN, and effort is 0, if the signal could not be judged.
    angle_rad: float
    effort: float  # From 0 to 1.


class JointEstimator:
    """Estimates every 10 to 20 ms. Through a fault the model goes on from the last good activity."""

    def __init__(self, profile: JointProfile, parameters: FatigueParameters) -> None:
        self._profile = profile
        self._meter = LevelMeter(profile.info)
        self._follow = profile.model.follower(self._meter.hop_s)
        self._smooth = Smoother(_EFFORT_DELAY_S, self._meter.hop_s)
        self._last_good = np.full(len(profile.info.channels), np.nan)

    def process(self, filtered: Block) -> list[JointEstimate]:
        profile = self._profile
        levels, rows = self._meter.process(filtered)
        if not len(rows):
            return []
        activity = bridged(profile.scale.activity(levels), self._last_good)
        self._last_good = activity[-1]
        angles, efforts = np.full(len(rows), np.nan), np.zeros(len(rows))
        if (begun := np.isfinite(activity).all(axis=1)).any():
            angles[begun] = profile.angles(self._follow(activity[begun]))
            efforts[begun] = (self._smooth(activity[begun]) @ profile.scale.shares).clip(0, 1)
        faulty = np.isnan(levels).any(axis=1)
        angles[faulty], efforts[faulty] = np.nan, 0
        to_rad = RADIANS_PER[profile.angle_unit]
        return [
            JointEstimate(filtered.time_of(row, profile.info.rate), angle, angle * to_rad, effort)
            for row, angle, effort in zip(rows.tolist(), angles.tolist(), efforts.tolist(), strict=True)
        ]
