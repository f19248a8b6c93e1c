"""Tells gestures apart on a few envelopes, where their levels overlap.

Levels still decide whether any gesture is being made, and whether it is familiar. This only says which one it is.
"""

import numpy as np

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.discriminant import Discriminant
from myodrive.decoding.gesture.likelihood import log_likelihoods
from myodrive.signal.stream import Array

_MIN_SPREAD = 0.05  # Only a floor: a saturated or silent envelope has none at all.


class RippleJudge:
    """Gives each gesture a full covariance of its own, which few features and several repetitions can afford."""

    def __init__(self, model: Discriminant, classes: int) -> None:
        self._means = model.means[1:classes]
        unseen = tuning.RIPPLE_DRIFT_SHARE * model.drift + _MIN_SPREAD**2 * np.eye(len(model.drift))
        covariances = model.covariances[1:classes] + unseen
        self._precisions, self._log_variances = np.linalg.inv(covariances), np.linalg.slogdet(covariances)[1]

    def rescored(self, scores: list[float], values: Array) -> list[float]:
        """Rank the gestures anew by one window's (features,). The best leads rest by just as much as before."""
        strays = values - self._means
        distances = np.einsum("cf,cfg,cg->c", strays, self._precisions, strays)
        fits = log_likelihoods(distances, self._log_variances, len(values))
        return [scores[0], *(max(scores[1:]) + (fits - fits.max())).tolist()]
