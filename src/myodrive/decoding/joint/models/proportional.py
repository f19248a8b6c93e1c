"""The angle is proportional to a weighted sum of the muscles' activity, through a second-order low-pass."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from myodrive.decoding.joint.low_pass import LowPass
from myodrive.decoding.joint.models.model import Follower, JointModel, Trial, examples
from myodrive.decoding.joint.models.regression import ridge
from myodrive.signal.stream import Array

_DELAYS_S = np.geomspace(0.08, 1.0, 8)
_PENALTY = 0.01


@dataclass(frozen=True)
class Proportional(JointModel):
    name = "proportional"

    delay_s: Array
    weights: Array  # (channels,): an antagonist's is negative.
    offset: Array

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "Proportional":
        def with_delay(delay_s: float) -> tuple[float, Proportional]:
            inputs, positions = examples(trials, partial(LowPass, delay_s, step_s))
            weights, offset = ridge(inputs, positions, _PENALTY)
            return np.mean((inputs @ weights + offset - positions) ** 2), cls(np.array(delay_s), weights, offset)

        return min(map(with_delay, _DELAYS_S), key=lambda fitted: fitted[0])[1]

    def follower(self, step_s: float) -> Follower:
        smooth = LowPass(float(self.delay_s), step_s)
        return lambda activity: smooth(activity) @ self.weights + self.offset
