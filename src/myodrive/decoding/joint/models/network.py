"""Small networks with one hidden layer, trained side by side and averaged."""

from dataclasses import dataclass

import numpy as np

from myodrive.decoding.joint.models.model import JointModel
from myodrive.signal.stream import Array

MEMBERS = 4
_HIDDEN, _STEPS, _BATCH = 16, 800, 128
_LEARNING_RATE, _DECAY = 0.01, 1e-4
_OVERREACH = 1.1  # Of the range. The output saturates, as a limb does, but must be able to reach the ends.


@dataclass(frozen=True)
class NetworkModel(JointModel):
    hidden_weights: Array  # (members, inputs, hidden)
    hidden_offsets: Array  # (members, 1, hidden)
    output_weights: Array  # (members, hidden, 1)
    output_offsets: Array  # (members, 1, 1)
    reach: Array  # The middle of the positions, and how far from it an output can lie.

    def positions(self, inputs: Array) -> Array:
        """Take (steps, ...) as in training."""
        hidden = np.tanh(inputs.reshape(len(inputs), -1) @ self.hidden_weights + self.hidden_offsets)
        outputs = np.tanh(hidden @ self.output_weights + self.output_offsets)
        return self.reach[0] + self.reach[1] * outputs.mean(axis=0)[:, 0]


def train(inputs: Array, positions: Array, seen: Array | None = None) -> tuple[Array, Array, Array, Array, Array]:
    """Return a `NetworkModel`'s fields, found by Adam. `seen`, (members, ...), marks the inputs of each member."""
    inputs = inputs.reshape(len(inputs), -1)
    mask = np.ones((MEMBERS, inputs.shape[1], 1), bool) if seen is None else seen.reshape(MEMBERS, -1, 1)
    mean, spread = inputs.mean(axis=0), inputs.std() + 1e-9
    reach = np.array([(positions.max() + positions.min()) / 2, _OVERREACH * np.ptp(positions) / 2 + 1e-9])
    standard, targets = ((inputs - mean) / spread).astype(np.float32), (positions - reach[0]) / reach[1]

    random = np.random.default_rng(0)
    weights = [
        random.standard_normal((MEMBERS, len(mean), _HIDDEN)) * mask / np.sqrt(mask.sum(axis=1, keepdims=True)),
        np.zeros((MEMBERS, 1, _HIDDEN)),
        0.1 * random.standard_normal((MEMBERS, _HIDDEN, 1)),
        np.zeros((MEMBERS, 1, 1)),
    ]
    weights = [each.astype(np.float32) for each in weights]
    trends, powers = [np.zeros_like(each) for each in weights], [np.zeros_like(each) for each in weights]
    for step in range(1, _STEPS + 1):
        batch = random.integers(len(standard), size=(MEMBERS, _BATCH))
        gradients = _gradients(weights, standard[batch], targets[batch, None].astype(np.float32))
        gradients[0] *= mask
        rate = _LEARNING_RATE * min(1, 2 * (1 - step / _STEPS)) * (1 - 0.99**step) ** 0.5 / (1 - 0.9**step)
        for each, gradient, trend, power in zip(weights, gradients, trends, powers, strict=True):
            trend += 0.1 * (gradient - trend)
            power += 0.01 * (gradient**2 - power)
            each -= rate * trend / (np.sqrt(power) + 1e-8)
    hidden = weights[0].astype(float) / spread
    return hidden, weights[1] - (mean @ hidden)[:, None], weights[2], weights[3], reach


def _gradients(weights: list[Array], inputs: Array, targets: Array) -> list[Array]:
    """Of half the mean squared error, with weight decay."""
    hidden = np.tanh(inputs @ weights[0] + weights[1])
    outputs = np.tanh(hidden @ weights[2] + weights[3])
    at_output = (outputs - targets) * (1 - outputs**2) / _BATCH
    at_hidden = at_output * weights[2].swapaxes(1, 2) * (1 - hidden**2)
    return [
        inputs.swapaxes(1, 2) @ at_hidden + _DECAY * weights[0],
        at_hidden.sum(axis=1, keepdims=True),
        hidden.swapaxes(1, 2) @ at_output + _DECAY * weights[2],
        at_output.sum(axis=1, keepdims=True),
    ]
