"""A multilayer perceptron on each muscle's present level, with no memory of how it got there."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from myodrive.decoding.joint.low_pass import LowPass
from myodrive.decoding.joint.models.inputs import compressed
from myodrive.decoding.joint.models.model import Follower, Trial, examples
from myodrive.decoding.joint.models.network import NetworkModel, train

_DELAY_S = 0.2


@dataclass(frozen=True)
class Mlp(NetworkModel):
    name = "mlp"

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "Mlp":
        levels, positions = examples(trials, partial(LowPass, _DELAY_S, step_s))
        return cls(*train(compressed(levels), positions))

    def follower(self, step_s: float) -> Follower:
        smooth = LowPass(_DELAY_S, step_s)
        return lambda activity: self.positions(compressed(smooth(activity)))
