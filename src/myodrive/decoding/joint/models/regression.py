"""The linear fit with which most models end."""

import numpy as np

from myodrive.signal.stream import Array


def ridge(inputs: Array, targets: Array, penalty: float) -> tuple[Array, Array]:
    """Return the weights and offset for (examples, inputs). `penalty` is a share of the inputs' mean variance."""
    mean = inputs.mean(axis=0)
    centred = inputs - mean
    covariance = centred.T @ centred / len(inputs)
    covariance += (penalty * covariance.diagonal().mean() + 1e-12) * np.eye(len(mean))
    weights = np.linalg.solve(covariance, centred.T @ targets / len(inputs))
    return weights, np.array(targets.mean() - mean @ weights)
