"""Makes up a calibration and half a minute of use from one person's movements, and runs the real decoder on them.

So the verifier learns from what it will meet: classes that are stale, refitted, half adapted or a stranger's.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from people import Movement, Sitting

from myodrive.decoding.gesture.discriminant import Discriminant, Statistics, statistics
from myodrive.decoding.gesture.judge import Judge
from myodrive.decoding.gesture.verifier import (
    CHANNELS,
    COLUMNS,
    HOP,
    INPUTS,
    LANDMARKS,
    WINDOW,
    Verifier,
    with_recent_amplitudes,
)
from myodrive.signal.features import log_covariance
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array

MAX_CLASSES = 8
UNTAUGHT, _UNSCORED = -1, -2
_CALIBRATIONS = {"another sitting": 0.4, "refitted": 0.35, "this sitting": 0.17, "strangers": 0.08}
_KEPT_WINDOWS = 160
# In samples. No decision can be right just after a change, and what follows counts thrice, as it sets the delay.
_UNKNOWABLE, _EARLY = 11, 40


class Episode(NamedTuple):
    inputs: Array  # (windows, MAX_CLASSES, inputs)
    classes: int
    truth: Array  # Each window's class, or UNTAUGHT.


class _Recorder(Verifier):
    """Keeps its inputs. It has no weights yet, so it vouches for the Gaussians' leader, except in `doubted` windows."""

    def __init__(self, classes: Sequence[str], doubted: Array) -> None:
        super().__init__(classes, weights=[np.zeros(shape) for shape in [(INPUTS, 1), 1, (1, 1), 1]])
        self.heard: list[Array] = []
        self._doubted = doubted

    def odds(self, changing: Array) -> Array:
        doubted, self._doubted = np.split(self._doubted, [len(changing)])
        self.heard.append(inputs := self.inputs(changing))
        return 3 * inputs[..., COLUMNS["gaussians"].start] - 30 * doubted[:, None]


def episode(random: np.random.Generator, rider: list[Sitting], others: list[list[Sitting]]) -> Episode:
    kind = random.choice([*_CALIBRATIONS], p=[*_CALIBRATIONS.values()]) if len(rider) > 1 else "this sitting"
    today = _sitting(random, rider, 0.8)
    earlier = today if kind == "this sitting" else _sitting(random, [s for s in rider if s is not today], 0.5)
    shared = [name for name in today if name != REST_NAME and name in earlier]
    usual = kind == "strangers" or random.random() < 0.5
    classes = [REST_NAME, *(LANDMARKS if usual else random.permutation(shared)[: random.integers(2, MAX_CLASSES)])]
    if usual and kind != "strangers" and random.random() < 0.5:
        classes += [name for name in shared if "+" in name]
    brief = random.random() < 0.2 and any(movement.onset for movement in today[classes[1]])
    floor = float(np.median(np.concatenate([each.samples for each in earlier[REST_NAME]]).std(axis=0))) / 2
    repetitions, arm = random.choice([1, 2, 4, 4, 4]), _worn(random, 0.12, 0.15)
    arm_today = arm if kind == "this sitting" else arm @ _worn(random, 0.06, 0.1)

    def fitted(sitting: Sitting, mixing: Array, most: int) -> Statistics:
        values = [
            (index, log_covariance(_windows(samples[onset:][: 90 if brief and index else 600] @ mixing), floor))
            for index, name in enumerate(classes)
            for samples, onset in _shuffled(random, sitting[name])[:most]
        ]
        return statistics(np.concatenate([x for _, x in values]), np.concatenate([[i] * len(x) for i, x in values]))

    shown, used = _split(random, today, kind) if kind in ("refitted", "this sitting") else (earlier, today)
    if kind == "strangers":
        sittings = [sitting for person in others for sitting in person[: random.integers(1, 4)]]
        calibration = [fitted(sitting, _worn(random, 0.15, 0.2), 2) for sitting in sittings]
    else:
        calibration = [fitted(earlier if kind == "refitted" else shown, arm, repetitions)]
    model = Discriminant.fit("log_covariance", floor, CHANNELS, True, calibration).widened(repetitions)
    if kind == "refitted":
        model = model.refitted(fitted(shown, arm_today, 1))

    parts, labels = zip(*_Performer(random, used, others).perform(classes, brief), strict=True)
    windows, fooled = _windows(np.concatenate(parts) @ arm_today), random.random() < 0.4
    recorder = _Recorder(classes, (np.concatenate(labels)[WINDOW - 1 :: HOP] == UNTAUGHT) & (not fooled))
    judge = Judge(model, len(classes), 0.02, adapt=random.random() < 0.9, verifier=recorder)
    judge.weigh(with_recent_amplitudes(log_covariance(windows, floor), windows, floor))
    rows, truth = _sampled(random, np.concatenate(labels))
    inputs = np.concatenate(recorder.heard)[rows].astype(np.float16)
    return Episode(np.pad(inputs, [(0, 0), (0, MAX_CLASSES - len(classes)), (0, 0)]), len(classes), truth)


class _Performer:
    def __init__(self, random: np.random.Generator, sitting: Sitting, others: list[list[Sitting]]) -> None:
        self._random, self._sitting, self._others = random, sitting, others

    def perform(self, classes: list[str], brief: bool) -> Iterator[tuple[Array, Array]]:
        """Yield samples and their labels: rests, gestures at any effort, untaught movements and fidgeting."""
        # A fist with the wrist bent is still a fist to a profile that has no curves.
        random, untaught = self._random, [name for name in self._sitting if name not in classes and "+" not in name]
        resting = random.choice([0.15, 0.7, 0.9])
        for turn in range(random.integers(12, 22)):
            if rested := not turn or random.random() < resting:
                yield _labelled(self._cut(self._sitting, REST_NAME, random.integers(80, 300)), 0)
            chance = random.random()
            if chance < 0.07:
                yield from (_labelled(self._fidget(), UNTAUGHT) for _ in range(random.integers(2, 6)))
                continue
            name = random.choice(untaught if untaught and chance < 0.38 else classes[1:])
            length = random.integers(60, 140) if brief else random.integers(100, 700)
            made = self._cut(self._sitting, name, length, from_onset=rested and (brief or random.random() < 0.6))
            effort = np.exp(0.15 * random.normal() - random.uniform(0.2, 0.7) * (random.random() < 0.12))
            yield _labelled(self._scaled(made, effort), classes.index(name) if name in classes else UNTAUGHT)
            if random.random() < 0.4:
                release = self._cut(self._sitting, name, random.integers(15, 50))
                yield _labelled(self._scaled(release, np.linspace(effort, 0, len(release.samples))), _UNSCORED)

    def _cut(self, sitting: Sitting, name: str, length: int, from_onset: bool = False) -> Movement:
        samples, onset = _shuffled(self._random, sitting[name])[0]
        if from_onset and onset:
            return Movement(samples[: onset + length], onset)
        return Movement(samples[onset + self._random.integers(max(1, len(samples) - onset - length)) :][:length])

    def _fidget(self) -> Movement:
        """Return a weak burst of anyone's movement, anywhere on the arm."""
        random = self._random
        sitting = _sitting(random, _shuffled(random, self._others)[0], 0)
        name = random.choice([name for name in sitting if name != REST_NAME])
        samples = self._cut(sitting, name, random.integers(40, 140)).samples
        turned = np.roll(samples[:, :: random.choice([1, -1])], random.integers(CHANNELS), axis=1)
        swell = np.sqrt(np.hanning(len(turned) + 20)[10:-10])
        return self._scaled(Movement(turned), np.exp(random.uniform(-1.6, 0)) * swell)

    def _scaled(self, movement: Movement, effort: Array | float) -> Movement:
        """The noise of rest stays under a weakened movement."""
        samples, gain = movement.samples, np.reshape(effort, (-1, 1))
        rest = np.resize(self._cut(self._sitting, REST_NAME, len(samples)).samples, samples.shape)
        return movement._replace(samples=gain * samples + np.sqrt(1 - np.minimum(gain, 1) ** 2) * rest)


def _labelled(movement: Movement, label: int) -> tuple[Array, Array]:
    return movement.samples, np.where(np.arange(len(movement.samples)) < movement.onset, _UNSCORED, label)


def _sampled(random: np.random.Generator, labels: Array) -> tuple[Array, Array]:
    index = np.arange(len(labels))
    since = index - np.maximum.accumulate(index * (np.diff(labels, prepend=_UNSCORED) != 0))
    labels, since = labels[WINDOW - 1 :: HOP], since[WINDOW - 1 :: HOP]
    weights = (labels != _UNSCORED) * (since >= _UNKNOWABLE) * np.where(since < _EARLY, 3, 1)
    rows = random.choice(len(labels), _KEPT_WINDOWS, p=weights / weights.sum())
    return rows, labels[rows]


def _sitting(random: np.random.Generator, sittings: list[Sitting], rich_share: float) -> Sitting:
    """Few have movements beside the landmarks, so those are preferred."""
    rich = [each for each in sittings if len(each) > len(LANDMARKS) + 1]
    return _shuffled(random, rich if rich and random.random() < rich_share else sittings)[0]


def _split(random: np.random.Generator, sitting: Sitting, kind: str) -> tuple[Sitting, Sitting]:
    """Return repetitions to calibrate on, and the others."""
    shown, used = {}, {}
    for name, movements in sitting.items():
        order, count = _shuffled(random, movements), 1 if kind == "refitted" else max(1, len(movements) // 2)
        shown[name], used[name] = order[:count], order[count:] or order
    return shown, used


def _worn(random: np.random.Generator, gain_spread: float, turn_spread: float) -> Array:
    """Return a mixing of the channels, as another arm or another morning would bring."""
    turn, same = turn_spread * random.normal(), np.eye(CHANNELS)
    mixing = (1 - abs(turn)) * same + abs(turn) * np.roll(same, 1 if turn > 0 else -1, axis=1)
    gains = np.exp(gain_spread * (random.normal(size=CHANNELS) + 0.7 * random.normal()))
    return gains * mixing / np.linalg.norm(mixing, axis=0)


def _shuffled(random: np.random.Generator, items: list) -> list:
    return [items[index] for index in random.permutation(len(items))]


def _windows(samples: Array) -> Array:
    return np.lib.stride_tricks.sliding_window_view(samples, WINDOW, axis=0)[::HOP]
