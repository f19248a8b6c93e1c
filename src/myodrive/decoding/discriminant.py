"""The default gesture model: shrinkage LDA on log features, which also tells how strange a window is."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_triangular

from myodrive.signal.features import FEATURES
from myodrive.signal.stream import Array

_SHRINKAGE = 0.05
# Riders vary their effort far more when driving than when calibrating. This is its spread, as a log of amplitude.
_EFFORT_SPREAD = 0.25
_MIN_VARIANCE = 1e-4  # A saturated or silent envelope has none at all.


@dataclass(frozen=True)
class Discriminant:
    features: str
    floor: float
    whitening: Array  # (features, features)
    centres: Array  # (classes, features), whitened
    typical_distance: Array  # (classes,): the squared distance from its centre of a class's ordinary window
    effort_axis: Array  # (features,), whitened: a change of effort alone tells classes apart, but is not strange

    @classmethod
    def fit(cls, features: str, floor: float, values: Array, classes: Array, gain: Array) -> "Discriminant":
        """Fit to `values` (windows, features) of `classes` (windows,), numbered from 0."""
        members = [classes == index for index in range(classes.max() + 1)]
        means = np.array([values[member].mean(axis=0) for member in members])
        residuals = values - means[classes]
        covariance = np.mean([residuals[m].T @ residuals[m] / m.sum() for m in members], axis=0)
        identity = np.eye(len(covariance))
        covariance += identity * max(_SHRINKAGE * np.trace(covariance) / len(covariance), _MIN_VARIANCE)
        whitening = solve_triangular(np.linalg.cholesky(covariance), identity, lower=True).T
        spread = _EFFORT_SPREAD * gain @ whitening
        effort_axis = spread / np.sqrt(1 + spread @ spread)
        distances = _distance_but_for_effort(residuals @ whitening, effort_axis)
        # With few features a distance is noisy, and its median says little about its tail.
        least = len(covariance) / 2 + 3
        typical = np.array([max(float(np.median(distances[member])), least) for member in members])
        return cls(features, floor, np.ascontiguousarray(whitening), means @ whitening, typical, effort_axis)

    def widened(self, factor: float) -> "Discriminant":
        return replace(self, typical_distance=self.typical_distance * factor)

    def predict(self, windows: Array) -> tuple[Array, Array]:
        return self.judge(FEATURES[self.features](windows, self.floor))

    def judge(self, values: Array) -> tuple[Array, Array]:
        """Return probabilities (windows, classes) and strangeness (windows,), which is 1 for an ordinary window."""
        # One product for each window: a batched one rounds differently as the batch size changes.
        whitened = np.ascontiguousarray(values)[:, None, :] @ self.whitening
        distances = np.square(whitened - self.centres).sum(axis=2)
        nearest = distances.argmin(axis=1)
        likelihoods = np.exp((distances.min(axis=1, keepdims=True) - distances) / 2)
        remaining = _distance_but_for_effort(whitened[:, 0] - self.centres[nearest], self.effort_axis)
        return likelihoods / likelihoods.sum(axis=1, keepdims=True), remaining / self.typical_distance[nearest]


def _distance_but_for_effort(residuals: Array, effort_axis: Array) -> Array:
    return np.square(residuals).sum(axis=1) - np.square((residuals * effort_axis).sum(axis=1))
