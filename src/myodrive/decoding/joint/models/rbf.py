"""A radial basis function network: Gaussians about typical patterns of activity, and a linear output."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from myodrive.decoding.joint.models.inputs import averages, compressed
from myodrive.decoding.joint.models.model import Follower, JointModel, Trial, examples
from myodrive.decoding.joint.models.regression import ridge
from myodrive.signal.stream import Array

_DELAYS_S = (0.08, 0.2, 0.5)
_CENTRES, _MOST_EXAMPLES, _PENALTY = 40, 4000, 0.01


@dataclass(frozen=True)
class Rbf(JointModel):
    name = "rbf"

    centres: Array  # (centres, inputs)
    width: Array
    weights: Array  # (centres,)
    offset: Array

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "Rbf":
        from scipy.cluster.vq import kmeans2

        found, positions = examples(trials, partial(averages, _DELAYS_S, step_s), _MOST_EXAMPLES)
        inputs = _inputs(found)
        spread_over_range = np.argsort(positions)[np.linspace(0, len(positions) - 1, _CENTRES).astype(int)]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # A centre that attracts nothing stays put, which is harmless.
            centres, _ = kmeans2(inputs, inputs[spread_over_range], minit="matrix")
        width = np.array(np.sqrt(inputs.var(axis=0).sum()) + 1e-9)
        return cls(centres, width, *ridge(_nearness(inputs, centres, width), positions, _PENALTY))

    def follower(self, step_s: float) -> Follower:
        average = averages(_DELAYS_S, step_s)
        return lambda now: _nearness(_inputs(average(now)), self.centres, self.width) @ self.weights + self.offset


def _inputs(averaged: Array) -> Array:
    return compressed(averaged).reshape(len(averaged), -1)


def _nearness(inputs: Array, centres: Array, width: Array) -> Array:
    squares = (inputs**2).sum(axis=1, keepdims=True) - 2 * inputs @ centres.T + (centres**2).sum(axis=1)
    return np.exp(-squares / (2 * width**2))
