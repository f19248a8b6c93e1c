"""What several models make of the activity before they fit it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from myodrive.decoding.joint.low_pass import LowPass
from myodrive.decoding.joint.models.model import Follower, Trial, examples
from myodrive.signal.stream import Array

_FLOOR = 0.2
_MOVEMENT_DELAY_S = 0.4


def compressed(activity: Array) -> Array:
    """Most of a movement takes little activity, and only its end much. Rest stays 0, and a strong contraction 1."""
    return np.log1p(activity / _FLOOR) / np.log1p(1 / _FLOOR)


def averages(delays_s: Sequence[float], step_s: float) -> Follower:
    """Return a function from (steps, channels) to its running averages, shaped (steps, delays, channels)."""
    filters = [LowPass(delay_s, step_s) for delay_s in delays_s]
    return lambda activity: np.stack([smooth(activity) for smooth in filters], axis=1)


def muscle_groups(trials: Sequence[Trial], step_s: float) -> Array:
    """Return weights shaped (channels, 2) that pool the agonists and the antagonists, and that add up to 1."""
    activity, positions = examples(trials, partial(LowPass, _MOVEMENT_DELAY_S, step_s))
    roots = np.sqrt(activity.clip(0))
    related = (positions - positions.mean()) @ (roots - roots.mean(axis=0)) / (roots.std(axis=0) + 1e-9)
    weights = np.column_stack([related, -related]).clip(0) ** 4  # A muscle that follows loosely adds mostly noise.
    return weights / (weights.sum() or 1.0)
