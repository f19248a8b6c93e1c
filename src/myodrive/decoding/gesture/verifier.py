"""A small network, learnt from other people, that tells a gesture on another day from another movement.

A distance cannot: what matters is the direction in which a window strays from its class. The network scores each centre
from that, with the band turned to the centre's loudest electrode, and "something else" has the score 0.
`scripts/verifier/build.py` makes the weights, and `data.LICENSE` credits their data.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np

from myodrive.decoding.gesture.discriminant import Discriminant
from myodrive.decoding.gesture.placement import Placement, feature_order
from myodrive.signal.features import gain_direction
from myodrive.signal.stream import Array

WEIGHTS_FILE = Path(__file__).parent / "verifier.npz"
CHANNELS, WINDOW, HOP = 8, 40, 4
RECENT = (10, 20)  # The amplitudes of so few samples show a change of gesture before the whole window does.
LANDMARKS = ("flexion", "extension", "fist", "radial")  # Where these lie says where other movements would.

_SUREST = 30.0  # Beside greater odds, a sum would lose the others.
_GAIN = gain_direction("log_covariance", CHANNELS)
_PAIRS, _DIAGONAL = len(_GAIN), np.flatnonzero(_GAIN)
_WIDTHS = {
    **dict.fromkeys(("stray", "lasting", "pattern"), _PAIRS),
    **dict.fromkeys(("newest", "recent", "learned", "gestures", *LANDMARKS), CHANNELS),
    "levels": 6,
    "name": len(LANDMARKS),
    "doubt": 3,
    "gaussians": 8,
}
_ENDS = np.cumsum([*_WIDTHS.values()]).tolist()
COLUMNS = {name: slice(end - width, end) for (name, width), end in zip(_WIDTHS.items(), _ENDS, strict=True)}
INPUTS = _ENDS[-1]
# These turn as a window's own values do.
_OF_WINDOW = np.r_[COLUMNS["stray"], COLUMNS["lasting"], COLUMNS["newest"], COLUMNS["recent"]]
_IN_WINDOW = np.searchsorted(_OF_WINDOW, np.arange(INPUTS))


def fits(model: Discriminant, window: int, hop: int) -> bool:
    """Whether the signal is like the Myo's, which is all that the weights have seen."""
    return model.ring and (model.features, model.channels, window, hop) == ("log_covariance", CHANNELS, WINDOW, HOP)


@cache
def shipped_weights() -> tuple[Array, ...]:
    with np.load(WEIGHTS_FILE) as stored:
        return tuple(stored.values())


def with_recent_amplitudes(values: Array, windows: Array, floor: float) -> Array:
    """Return the windows' features, followed by the log amplitudes of their newest samples."""
    powers = _AVERAGES @ np.ascontiguousarray(np.square(windows).transpose(0, 2, 1))
    return np.concatenate([values, 0.5 * np.log(powers.reshape(len(windows), -1) + floor**2)], axis=1)


def views(patterns: Array, flipped: Array | int, jitter: Array | float = 0.0) -> Array:
    """Return the order of the inputs that puts the loudest electrode of each of (..., 36) first."""
    levels = patterns[..., _DIAGONAL]
    return _VIEWS[flipped, (levels @ _SMOOTHING + jitter).argmax(axis=-1)]


class Verifier:
    """Most inputs change only when the classes do, so their share of every layer is worked out then."""

    def __init__(self, classes: Sequence[str], weights: Sequence[Array] | None = None) -> None:
        """`weights` are a matrix and a bias for each layer."""
        weights = shipped_weights() if weights is None else weights
        self._named = np.array([[name == each for each in LANDMARKS] for name in classes], float)
        self._layers = [*zip(weights[::2], weights[1::2], strict=True)]
        first, *self._middle, last = weights[::2]
        self._last = np.tile(last[:, 0], 2) / 2  # It averages a centre's two rows.
        self._first = np.vstack([_FROM_WINDOW @ first, first[COLUMNS["gaussians"]]]).astype(np.float32)

    def believe(self, adapted: Array, calibrated: Array, uncertainty: Array, drift_scale: float) -> None:
        """Take the (centres, 36) means."""
        count, amplitudes, pattern = len(adapted), adapted[:, _DIAGONAL], _pattern(adapted)
        levels, shapes, centres = amplitudes.mean(axis=1), _centred(amplitudes), np.arange(count)
        named, none = np.eye(count, len(self._named)) @ self._named, np.zeros(count)
        self._fixed = _laid_out(
            count,
            stray=-pattern,
            lasting=-pattern,
            pattern=pattern,
            newest=-shapes,
            recent=-shapes,
            learned=calibrated[:, _DIAGONAL] - amplitudes,
            gestures=shapes[1:].mean(axis=0),
            **dict(zip(LANDMARKS, named.T @ shapes, strict=True)),
            levels=np.transpose([levels - levels[0], -levels, none - levels[0], none, none, none]),
            name=named,
            doubt=np.transpose([none + drift_scale, np.log(uncertainty), centres == 0]),
        )
        # The band is read both ways round, so each centre has two rows from here on.
        both = np.repeat(centres, 2)[:, None]
        orders = views(adapted[:, None], np.arange(2)).reshape(-1, INPUTS)
        gaussians = len(_FROM_WINDOW) + count * np.arange(_WIDTHS["gaussians"]) + both
        self._picks = np.hstack([_IN_WINDOW[orders[:, _OF_WINDOW]], gaussians])
        self._rivals = np.diag(none - np.inf)
        # As max(x + b, 0) is max(x, -b) + b, each bias can be carried on to the next layer.
        carried, self._floors = self._fixed[both, orders].astype(np.float32), []
        for matrix, bias in self._layers:
            carried = carried @ matrix + bias
            self._floors.append(-carried)
        self._carried = carried.reshape(count, 2).mean(axis=1, dtype=float)

    def changing_inputs(self, heard: Array, recent: Array, scores: Array, strange: Array) -> Array:
        """Return a row for each window: what was heard, its recent amplitudes, and what the Gaussians say of it.

        `heard` is (windows, 2, 36): the features, and their lasting mean. `scores` and `strange` are (windows, 2, 2,
        centres): of each of those, against the centres as adapted and as calibrated.
        """
        leads = scores - np.maximum.reduce(scores[..., None] + self._rivals, axis=3)
        gaussians = np.concatenate([np.arcsinh(leads / 3.0), np.log(strange + 1e-3)], 1).reshape(len(scores), -1)
        return np.concatenate([heard.reshape(len(heard), -1), recent, gaussians], 1, dtype=np.float32)

    def inputs(self, changing: Array) -> Array:
        """Return all of them, (windows, centres, inputs), for training. `odds` takes a shorter way."""
        described, gaussians = np.split(changing, [len(_FROM_WINDOW)], axis=1)
        inputs = described[:, None] @ _FROM_WINDOW + self._fixed
        inputs[..., COLUMNS["gaussians"]] = gaussians.reshape(len(changing), -1, len(self._fixed)).transpose(0, 2, 1)
        return inputs

    def odds(self, changing: Array) -> Array:
        """Return (windows, centres), the log odds against something else."""
        layer = changing.take(self._picks, axis=1) @ self._first
        for floor, matrix in zip(self._floors, self._middle, strict=False):
            layer = np.maximum(layer, floor) @ matrix
        paired = np.maximum(layer, self._floors[-2]).reshape(len(changing), len(self._carried), -1)
        return np.minimum(paired @ self._last + self._carried, _SUREST)


def _centred(amplitudes: Array) -> Array:
    return amplitudes - amplitudes.mean(axis=1, keepdims=True)


def _pattern(values: Array) -> Array:
    return values - values[:, _DIAGONAL].mean(axis=1, keepdims=True) * _GAIN


def _laid_out(rows: int, **parts: Array) -> Array:
    inputs = np.zeros((rows, INPUTS))
    for name, part in parts.items():
        inputs[:, COLUMNS[name]] = part
    return inputs


def _from_window(rows: Array) -> Array:
    """Return a window's share of the inputs, which is linear in its features and recent amplitudes."""
    values, lasting, newest, recent = np.split(rows, [_PAIRS, 2 * _PAIRS, 2 * _PAIRS + CHANNELS], axis=1)
    level = values[:, _DIAGONAL].mean(axis=1)
    others = [each.mean(axis=1) - level for each in (newest, recent, lasting[:, _DIAGONAL])]
    shapes = {"newest": _centred(newest), "recent": _centred(recent)}
    levels = np.transpose([0 * level, level, level, *others])
    return _laid_out(len(rows), stray=_pattern(values), lasting=_pattern(lasting), levels=levels, **shapes)


def _view(placement: Placement) -> Array:
    channels = placement.channel_order(CHANNELS)
    orders = {CHANNELS: channels, _PAIRS: feature_order(channels)}
    turned = {name: orders[width] for name, width in _WIDTHS.items() if width in orders and name != "gaussians"}
    return np.concatenate([COLUMNS[name].start + turned.get(name, np.arange(width)) for name, width in _WIDTHS.items()])


_AVERAGES = np.array([np.arange(WINDOW, 0, -1) <= count for count in RECENT]) / np.c_[[*RECENT]]
_SMOOTHING = np.eye(CHANNELS) + (np.roll(np.eye(CHANNELS), 1, 0) + np.roll(np.eye(CHANNELS), -1, 0)) / 2
_FROM_WINDOW = _from_window(np.eye(2 * _PAIRS + len(RECENT) * CHANNELS))
_VIEWS = np.array([[_view(Placement(turn, flipped)) for turn in range(CHANNELS)] for flipped in (False, True)])
