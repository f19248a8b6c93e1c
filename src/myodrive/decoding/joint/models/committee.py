"""Networks on the activity's averages over five spans of time, taught on variations of the calibration.

Half of them see each muscle. The others see only the pooled agonists and antagonists, which tell less but change less
from one sitting to the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from myodrive.decoding.joint.low_pass import LowPass
from myodrive.decoding.joint.models.inputs import averages, compressed, muscle_groups
from myodrive.decoding.joint.models.model import Follower, Trial, examples
from myodrive.decoding.joint.models.network import MEMBERS, NetworkModel, train
from myodrive.signal.stream import Array

_DELAYS_S = (0.08, 0.2, 0.45, 0.9, 1.8)
_PACES = (0.7, 0.85, 1.0, 1.2, 1.4)
_EXAMPLES_PER_PACE = 3000
_COMMON_GAIN_SD, _OWN_GAIN_SD = 0.15, 0.3  # Of the logarithm.
_MISLEADING_SHARE = 0.1  # Of the channels, which are taken from another moment.
_HELD_SHARE = 0.15
_STILL_S, _STILL_WITHIN = 0.3, 0.05


@dataclass(frozen=True)
class Committee(NetworkModel):
    name = "committee"

    groups: Array  # (channels, 2)

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "Committee":
        random, groups = np.random.default_rng(0), muscle_groups(trials, step_s)
        parts = []
        for pace in _PACES:
            found, positions = examples(trials, partial(averages, _DELAYS_S, step_s / pace))
            chosen = random.integers(len(found), size=_EXAMPLES_PER_PACE)
            parts.append((found[chosen], positions[chosen]))
        parts.append(_held_postures(trials, step_s, random))
        found, positions = map(np.concatenate, zip(*parts, strict=True))
        inputs = _inputs(_varied(found, random), groups)
        seen = np.zeros((MEMBERS, *inputs.shape[1:]), bool)
        seen[::2, :, : len(groups)] = seen[1::2, :, len(groups) :] = True
        return cls(*train(inputs, positions, seen), groups)

    def follower(self, step_s: float) -> Follower:
        average = averages(_DELAYS_S, step_s)
        return lambda activity: self.positions(_inputs(average(activity), self.groups))


def _inputs(averaged: Array, groups: Array) -> Array:
    return compressed(np.concatenate([averaged, averaged @ groups], axis=2))


def _varied(averaged: Array, random: np.random.Generator) -> Array:
    """Return (examples, delays, channels) as another load, another placement or a bad electrode might give it."""
    each = (len(averaged), 1, averaged.shape[2])
    if averaged.shape[2] > 1:
        averaged = np.where(random.random(each) < _MISLEADING_SHARE, random.permutation(averaged), averaged)
    return averaged * random.lognormal(0, _COMMON_GAIN_SD, (*each[:2], 1)) * random.lognormal(0, _OWN_GAIN_SD, each)


def _held_postures(trials: Sequence[Trial], step_s: float, random: np.random.Generator) -> tuple[Array, Array]:
    """Return still moments as if they had lasted, or the networks would learn that a raised limb soon comes down."""
    still = []
    for activity, position in trials:
        before = np.r_[np.full(round(_STILL_S / step_s), np.nan), position][: len(position)]
        still.append(Trial(activity, np.where(np.abs(position - before) < _STILL_WITHIN, position, np.nan)))
    activity, positions = examples(still, partial(LowPass, _DELAYS_S[1], step_s))
    count = round(_HELD_SHARE * _EXAMPLES_PER_PACE * len(_PACES))
    chosen = random.choice(len(positions), count if len(positions) else 0)
    return activity[chosen, None].repeat(len(_DELAYS_S), axis=1), positions[chosen]
