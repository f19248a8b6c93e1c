"""Fits the verifier's weights to episodes."""

from collections.abc import Sequence

import numpy as np
from episodes import MAX_CLASSES, Episode

from myodrive.decoding.gesture.verifier import CHANNELS, COLUMNS, INPUTS, LANDMARKS, views
from myodrive.progress import Progress
from myodrive.signal.features import gain_direction
from myodrive.signal.stream import Array

_HIDDEN, _STEPS, _BATCH = (96, 48), 5000, 256
_PAIR_SCALES = 3 - 2 * gain_direction("log_covariance", CHANNELS)  # A pair varies less than an amplitude.
# Each input's scale, its offset after scaling, and the noise that it gets. Fifteen people's patterns are soon learnt by
# heart, so the noise is on what would tell who it is.
_TREATMENT = {
    "stray": (2.5 * _PAIR_SCALES, 0, 0),
    "lasting": (3 * _PAIR_SCALES, 0, 0),
    "pattern": (1.5 * _PAIR_SCALES, 0, 0.4),
    "newest": (2, 0, 0),
    "recent": (2, 0, 0),
    "learned": (3, 0, 0),
    "gestures": (2, 0, 0.4),
    **dict.fromkeys(LANDMARKS, (1.5, 0, 0.4)),
    "levels": ([1, 2, 1, 2, 2, 2], 0, [0.15, 0, 0, 0, 0, 0]),
    "name": (1, 0, 0),
    "doubt": ([3, 1, 1], [-1.5, 3, 0], 0),
    "gaussians": (1, 0, 0),
}
_SCALES, _OFFSETS, _NOISE = (
    np.concatenate([np.resize(_TREATMENT[name][part], at.stop - at.start) for name, at in COLUMNS.items()], dtype="f4")
    for part in range(3)
)


def fit(episodes: Sequence[Episode], seed: int, title: str) -> list[Array]:
    """Return a matrix and a bias for each layer, with the scaling of the inputs folded into the first."""
    import keras  # Late, since the episodes are made in forked processes.
    import tensorflow as tf

    keras.utils.set_random_seed(seed)
    random = np.random.default_rng(seed)
    layers = [keras.layers.Dense(width, "relu", kernel_initializer="lecun_uniform") for width in _HIDDEN]
    network = keras.Sequential([keras.Input((MAX_CLASSES, INPUTS)), *layers, keras.layers.Dense(1)])
    rate = keras.optimizers.schedules.CosineDecay(2e-4, 0.7 * _STEPS, warmup_target=6e-3, warmup_steps=0.3 * _STEPS)
    optimiser = keras.optimizers.AdamW(rate, weight_decay=0.1)

    @tf.function
    def step(inputs, absent, truth):
        with tf.GradientTape() as tape:
            odds = tf.pad(network(inputs)[..., 0] - 1e4 * absent, [(0, 0), (1, 0)])  # Something else comes first.
            loss = tf.reduce_mean(tf.nn.sparse_softmax_cross_entropy_with_logits(truth + 1, odds))
        optimiser.apply(tape.gradient(loss, network.trainable_weights), network.trainable_weights)

    with Progress() as progress:
        for done in range(_STEPS):
            step(*_batch(random, episodes))
            progress.show(title, done / _STEPS)
    first, bias, *others = network.get_weights()
    return [_SCALES[:, None] * first, bias + _OFFSETS @ first, *others]


def _batch(random: np.random.Generator, episodes: Sequence[Episode]) -> tuple[Array, Array, Array]:
    chosen = [episodes[index] for index in random.integers(len(episodes), size=_BATCH)]
    rows = random.integers(len(chosen[0].truth), size=_BATCH)
    inputs = np.array([each.inputs[row] for each, row in zip(chosen, rows, strict=True)], np.float32)
    # A rider may have other gestures, or other names for them.
    named = random.random((_BATCH, 1, 1)) > 0.06
    inputs[..., COLUMNS["name"]] *= named & (random.random((_BATCH, MAX_CLASSES, 1)) > 0.2)
    for name in LANDMARKS:
        inputs[..., COLUMNS[name]] *= named & (random.random((_BATCH, 1, 1)) > 0.15)
    flipped, jitter = random.integers(2, size=inputs.shape[:2]), random.normal(0, 0.25, (*inputs.shape[:2], CHANNELS))
    inputs = np.take_along_axis(inputs, views(inputs[..., COLUMNS["pattern"]], flipped, jitter), axis=2)
    inputs = _SCALES * inputs + _OFFSETS + _NOISE * random.standard_normal(inputs.shape, np.float32)
    absent = np.arange(MAX_CLASSES) >= np.array([[each.classes] for each in chosen])
    return (
        inputs,
        absent.astype(np.float32),
        np.array([each.truth[row] for each, row in zip(chosen, rows, strict=True)]),
    )
