"""The thumb paper's three trainers. Each yields the weights after every epoch, and ends when it can do no better."""

from collections.abc import Iterator

import numpy as np

from myodrive.signal.stream import Array
from myodrive.training.perceptron import Perceptron

_FIRST_DAMPING, _LEAST_DAMPING, _MOST_DAMPING = 1.0, 1e-8, 1e10
_CONVERGED = 1e-7  # As a mean squared error.
_FIRST_DECAY = 0.01
_PROBE = 5e-5  # The step over which curvature is measured.


def levenberg_marquardt(network: Perceptron, weights: Array) -> Iterator[Array]:
    return _damped_gauss_newton(network, weights, decay=0.0)


def bayesian_regularisation(network: Perceptron, weights: Array) -> Iterator[Array]:
    """Levenberg-Marquardt with a weight decay that follows the evidence (MacKay; Foresee and Hagan)."""
    return _damped_gauss_newton(network, weights, _FIRST_DECAY)


def _damped_gauss_newton(network: Perceptron, weights: Array, decay: float) -> Iterator[Array]:
    def cost(tried: Array) -> float:
        return network.loss(tried) + decay * float(tried @ tried) / 2

    damping = _FIRST_DAMPING
    free_errors = network.targets.size - len(network.targets)  # Each example's errors sum to zero.
    while np.mean((errors := network.errors(weights)) ** 2) > _CONVERGED:
        jacobian = network.jacobian(weights)
        # One decomposition serves every damping that is tried, and counts the weights that the data determine.
        curvatures, axes = np.linalg.eigh(jacobian.T @ jacobian)
        curvatures = np.maximum(curvatures, 0)
        slopes, before = axes.T @ (jacobian.T @ errors + decay * weights), cost(weights)
        while not cost(moved := weights - axes @ (slopes / (curvatures + decay + damping))) < before:
            damping *= 10
            if damping > _MOST_DAMPING:
                return
        weights, damping = moved, max(damping / 10, _LEAST_DAMPING)
        if decay:
            determined = float(np.sum(curvatures / (curvatures + decay)))
            noise = 2 * network.loss(weights) / max(free_errors - determined, 1)
            decay = noise * determined / float(weights @ weights)
        yield weights


def scaled_conjugate_gradient(network: Perceptron, weights: Array) -> Iterator[Array]:
    """Møller's method: conjugate directions, with a damped estimate of the curvature in place of a line search."""
    loss, downhill = network.loss(weights), -network.gradient(weights)
    direction, damping = downhill, _FIRST_DAMPING
    while damping < _MOST_DAMPING and 2 * loss > _CONVERGED * network.targets.size and downhill.any():
        if direction @ downhill <= 0:
            direction = downhill
        length2, slope = float(direction @ direction), float(direction @ downhill)
        probe = _PROBE / np.sqrt(length2)
        curvature = float(direction @ (network.gradient(weights + probe * direction) + downhill)) / probe
        if curvature + damping * length2 <= 0:
            damping = -2 * curvature / length2
        curvature += damping * length2
        moved = weights + slope / curvature * direction
        moved_loss = network.loss(moved)
        kept_promise = 2 * curvature * (loss - moved_loss) / slope**2
        if kept_promise >= 0.75:
            damping = max(damping / 4, _LEAST_DAMPING)
        elif kept_promise < 0.25:
            damping += curvature * (1 - kept_promise) / length2
        if kept_promise > 0:
            new = -network.gradient(moved)
            direction = new + float(new @ (new - downhill)) / slope * direction
            weights, loss, downhill = moved, moved_loss, new
            yield weights
