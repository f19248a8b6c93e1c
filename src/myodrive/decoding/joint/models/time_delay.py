"""A time-delay network: a perceptron on each muscle's level now and at moments in the last second."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from myodrive.decoding.joint.low_pass import LowPass
from myodrive.decoding.joint.models.inputs import compressed
from myodrive.decoding.joint.models.model import Follower, Trial, examples
from myodrive.decoding.joint.models.network import NetworkModel, train
from myodrive.signal.stream import Array

_TAPS_S = np.linspace(0, 1, 7)
_DELAY_S = 0.1


@dataclass(frozen=True)
class TimeDelay(NetworkModel):
    name = "time-delay"

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "TimeDelay":
        return cls(*train(*examples(trials, partial(_DelayLine, step_s))))

    def follower(self, step_s: float) -> Follower:
        taps = _DelayLine(step_s)
        return lambda activity: self.positions(taps(activity))


class _DelayLine:
    def __init__(self, step_s: float) -> None:
        self._smooth, self._lags = LowPass(_DELAY_S, step_s), np.round(_TAPS_S / step_s).astype(int)
        self._past: Array | None = None

    def __call__(self, activity: Array) -> Array:
        """Return (steps, taps, channels). The first level stands in for those before it."""
        levels, longest = compressed(self._smooth(activity)), self._lags[-1]
        joined = np.concatenate([levels[:1].repeat(longest, axis=0) if self._past is None else self._past, levels])
        self._past = joined[-longest:]
        return joined[longest + np.arange(len(levels))[:, None] - self._lags]
