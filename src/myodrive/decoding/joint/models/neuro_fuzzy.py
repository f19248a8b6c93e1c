"""An adaptive neuro-fuzzy inference system with nine Takagi-Sugeno rules.

A rule reads: if the net activity is low, middling or high, and is falling, steady or rising, then the position is this
linear function of the muscles' levels. Least squares gives the functions, and descent moves the fuzzy sets.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from myodrive.decoding.joint.models.inputs import averages, compressed, muscle_groups
from myodrive.decoding.joint.models.model import Follower, JointModel, Trial, examples
from myodrive.decoding.joint.models.regression import ridge
from myodrive.signal.stream import Array

_DELAYS_S = (0.15, 0.6)
_MOST_EXAMPLES, _MOST_TRIES, _PENALTY = 1000, 8, 0.03
_STIFFNESS = 0.03  # Keeps the sets near their start, so that they still mean what their names say.


@dataclass(frozen=True)
class NeuroFuzzy(JointModel):
    name = "neuro-fuzzy"

    net_weights: Array  # (channels,)
    centres: Array  # (2, 3): the Gaussian sets of the level, and of its trend.
    widths: Array
    weights: Array  # (rules * (channels + 1),)
    offset: Array

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "NeuroFuzzy":
        from scipy.optimize import least_squares

        net_weights = muscle_groups(trials, step_s) @ [1, -1]
        found, positions = examples(trials, partial(averages, _DELAYS_S, step_s), _MOST_EXAMPLES)
        levels = compressed(found)
        low, high = np.quantile(_premises(levels, net_weights), [0.05, 0.95], axis=0)
        centres, width = np.linspace(low, high, 3, axis=1), (high - low)[:, None] / 4 + 1e-6

        def with_sets(moves: Array) -> tuple[NeuroFuzzy, Array]:
            shifts, stretches = moves.reshape(2, 2, 3)
            sets = net_weights, centres + width * shifts, width * np.exp(stretches)
            terms = _terms(levels, *sets)
            weights, offset = ridge(terms, positions, _PENALTY)
            errors = (terms @ weights + offset - positions) / np.sqrt(len(positions))
            return cls(*sets, weights, offset), np.r_[errors, _STIFFNESS * moves]

        return with_sets(least_squares(lambda moves: with_sets(moves)[1], np.zeros(12), max_nfev=_MOST_TRIES).x)[0]

    def follower(self, step_s: float) -> Follower:
        average, sets = averages(_DELAYS_S, step_s), (self.net_weights, self.centres, self.widths)
        return lambda activity: _terms(compressed(average(activity)), *sets) @ self.weights + self.offset


def _premises(levels: Array, net_weights: Array) -> Array:
    """Return (steps, 2): the net level and its trend."""
    quick, slow = (levels @ net_weights).T
    return np.column_stack([quick, quick - slow])


def _terms(levels: Array, net_weights: Array, centres: Array, widths: Array) -> Array:
    """Return each rule's normalised strength times each input of its function."""
    fits = -0.5 * ((_premises(levels, net_weights)[..., None] - centres) / widths) ** 2
    strengths = (fits[:, 0, :, None] + fits[:, 1, None, :]).reshape(len(levels), -1)
    strengths = np.exp(strengths - strengths.max(axis=1, keepdims=True))
    strengths /= strengths.sum(axis=1, keepdims=True)
    inputs = np.column_stack([levels[:, 0], np.ones(len(levels))])
    return (strengths[:, :, None] * inputs[:, None, :]).reshape(len(levels), -1)
