"""One of two angles, by a threshold with hysteresis on the net activity."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from myodrive.decoding.joint.low_pass import LowPass
from myodrive.decoding.joint.models.inputs import muscle_groups
from myodrive.decoding.joint.models.model import Follower, JointModel, Trial, examples
from myodrive.signal.stream import Array

_DELAY_S = 0.2
_THRESHOLDS = np.linspace(0.1, 0.9, 17)
_HYSTERESIS = 0.1


@dataclass(frozen=True)
class OnOff(JointModel):
    name = "on-off"

    net_weights: Array  # (channels,)
    threshold: Array
    postures: Array  # The positions when off and when on.

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "OnOff":
        net_weights = muscle_groups(trials, step_s) @ [1, -1]

        def with_threshold(threshold: float) -> tuple[float, OnOff]:
            on, positions = examples(trials, partial(_Switch, net_weights, threshold, step_s))
            postures = np.bincount(on, positions, 2) / np.bincount(on, minlength=2).clip(1)
            return np.mean((postures[on] - positions) ** 2), cls(net_weights, np.array(threshold), postures)

        return min(map(with_threshold, _THRESHOLDS), key=lambda fitted: fitted[0])[1]

    def follower(self, step_s: float) -> Follower:
        switch, (off, on) = _Switch(self.net_weights, float(self.threshold), step_s), self.postures
        return lambda activity: np.where(switch(activity), on, off)


class _Switch:
    def __init__(self, net_weights: Array, threshold: float, step_s: float) -> None:
        self._net_weights, self._threshold, self._smooth = net_weights, threshold, LowPass(_DELAY_S, step_s)
        self._on = 0

    def __call__(self, activity: Array) -> Array:
        """Return 1 for each step that is on, and 0 for the others."""
        above = self._smooth(activity) @ self._net_weights - self._threshold
        last_clear = np.maximum.accumulate(np.where(np.abs(above) > _HYSTERESIS / 2, np.arange(len(above)) + 1, 0))
        on = np.r_[self._on, above > 0][last_clear]
        self._on = on[-1]
        return on
