"""Gradient descent on a Keras network, with or without an adversary that tries to tell the sittings apart."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from myodrive.signal.stream import Array
from myodrive.training.libraries import tensorflow_and_keras
from myodrive.training.windows import LabelledWindows

BATCH = 64
_EFFORT_SPREAD, _CONTACT_SPREAD = 0.25, 0.15  # Logs of a gain: for the whole window, and for each channel.
_ADVERSARY_UNITS, _ADVERSARY_WEIGHT = 64, 0.3
# An adversary that lags is merely dodged, and the sittings stay apart. So it is quick, and has little inertia.
_ADVERSARY_RATE, _ADVERSARIAL_MOMENTUM, _MOMENTUM = 0.01, 0.5, 0.9


def varied_batches(windows: LabelledWindows, seed: int) -> Iterator[tuple[Array, LabelledWindows]]:
    """Draw every class equally often, as it might have been with other effort and other contact."""
    random, members = np.random.default_rng(seed), windows.members()
    counts = np.array([len(rows) for rows in members])
    ordered, firsts = np.concatenate(members), counts.cumsum() - counts
    while True:
        classes = random.integers(len(counts), size=BATCH)
        batch = windows[ordered[firsts[classes] + random.integers(counts[classes])]]
        effort = random.normal(0, _EFFORT_SPREAD, (BATCH, 1, 1))
        gain = np.exp(effort + random.normal(0, _CONTACT_SPREAD, (BATCH, len(windows.info.channels), 1)))
        if windows.info.signal == "raw":
            gain *= random.choice((-1, 1), (BATCH, 1, 1))
        yield batch.cut() * gain, batch


def descend(
    network: Any,
    windows: LabelledWindows,
    encode: Callable[[Array], Array],
    *,
    learning_rate: float,
    steps: int,
    adversarial: bool,
    seed: int,
    show_share: Callable[[float], None],
) -> None:
    """Train `network`, a Sequential that ends in a layer of scores. `show_share` hears how much is done."""
    tf, keras = tensorflow_and_keras()
    hidden, head = keras.Model(network.inputs[0], network.layers[-1].input), network.layers[-1]

    def adam(model: Any, rate: float) -> tuple[Any, Any]:
        optimiser = keras.optimizers.Adam(keras.optimizers.schedules.CosineDecay(rate, steps), beta_1=momentum)
        optimiser.build(model.trainable_variables)
        return optimiser, model.trainable_variables

    momentum = _ADVERSARIAL_MOMENTUM if adversarial else _MOMENTUM
    learners = [adam(network, learning_rate)]
    if adversarial:
        sittings = int(windows.sittings.max()) + 1
        layers = [keras.layers.Dense(_ADVERSARY_UNITS, activation="relu"), keras.layers.Dense(sittings)]
        adversary = keras.Sequential([keras.Input(hidden.output.shape[1:]), *layers])
        learners.append(adam(adversary, _ADVERSARY_RATE))

    def surprise(truth: Any, scores: Any) -> Any:
        return tf.reduce_mean(tf.nn.sparse_softmax_cross_entropy_with_logits(truth, scores))

    @tf.function(autograph=False)
    def step(inputs: Any, classes: Any, sittings: Any, opposition: Any) -> None:
        with tf.GradientTape() as tape:
            features = hidden(inputs, training=True)
            loss = surprise(classes, head(features))
            if adversarial:
                # Without a fixed length, the hidden layers could defeat the adversary just by growing.
                direction = tf.math.l2_normalize(features, axis=1, epsilon=1e-4) * features.shape[1] ** 0.5
                loss += surprise(sittings, adversary(reversed_gradient(direction, opposition)))
        gradients = tape.gradient(loss, [variables for _, variables in learners])
        for (optimiser, variables), own in zip(learners, gradients, strict=True):
            optimiser.apply(own, variables)

    for done, (samples, batch) in zip(range(steps), varied_batches(windows, seed), strict=False):
        # Ganin and Lempitsky's ramp: an adversary that has learnt nothing yet gives only noise.
        opposition = np.array(_ADVERSARY_WEIGHT * np.tanh(5 * done / steps), np.float32)
        step(encode(samples), batch.classes, batch.sittings, opposition)
        show_share((done + 1) / steps)


def reversed_gradient(values: Any, weight: Any) -> Any:
    """Return `values`, through which the gradient flows back multiplied by minus `weight`."""
    fixed = tensorflow_and_keras()[0].stop_gradient(values)
    return fixed + weight * (fixed - values)
