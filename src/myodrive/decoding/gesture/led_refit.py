"""A refit with no screen: offered when the profile is stale, accepted by any long effort, and led by cues."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from myodrive.decoding.gesture.discriminant import Discriminant, statistics
from myodrive.decoding.gesture.examples import Examples
from myodrive.decoding.gesture.review import held_out_confusion
from myodrive.decoding.gesture.staleness import Staleness
from myodrive.signal.stream import Array

OFFER, CUE, DONE, FAILED = "offer", "cue: ", "done", "failed"
OFFER_S, ACCEPT_S = 20.0, 3.0
CUE_S, _LEARNED_S = 6.0, 2.5  # The rest of a cue is for saying it, and for following it.
_QUIET_S = 300.0  # After an offer that was not taken.
_MIN_RECALL = 0.75


class LedRefit:
    """Hears every window. `step` is what to tell the rider, as on the `refit` topic."""

    def __init__(self, classes: Sequence[str], step_s: float) -> None:
        self._classes, self._step_s, self._staleness = classes, step_s, Staleness(step_s)
        self._windows: list[tuple[int, Array, Array]] = []
        self._declined_s = -math.inf
        self.step, self._elapsed_s, self._effort_s = "", 0.0, 0.0

    @property
    def under_way(self) -> bool:
        return self.step.startswith(CUE)

    def hear(self, now_s: float, active: bool, obeyed: bool, awake: bool) -> None:
        self._elapsed_s += self._step_s
        self._staleness.hear(active, obeyed, awake)
        if awake:
            self._go_to("")
        elif self.step == OFFER:
            self._effort_s = self._effort_s + self._step_s if active else max(self._effort_s - 5 * self._step_s, 0)
            if self._effort_s >= ACCEPT_S:
                self._windows = []
                self._go_to(CUE + self._classes[0])
            elif self._elapsed_s > OFFER_S:
                self._declined_s = now_s
                self._go_to("")
        elif not self.under_way and self._staleness.stale and abs(now_s - self._declined_s) > _QUIET_S:
            self._go_to(OFFER)

    def learn(self, values: Array, amplitudes: Array) -> Examples | None:
        """Take a window while it is under way. After the last cue, return them all."""
        index = self._classes.index(self.step.removeprefix(CUE))
        if self._elapsed_s > CUE_S - _LEARNED_S:
            self._windows.append((index, values, amplitudes))
        if self._elapsed_s < CUE_S:
            return None
        if index + 1 < len(self._classes):
            self._go_to(CUE + self._classes[index + 1])
            return None
        classes, all_values, all_amplitudes = map(np.array, zip(*self._windows, strict=True))
        none = np.zeros(len(classes), int)
        return Examples(all_values, all_amplitudes, classes, none, none, none)

    def finish(self, succeeded: bool) -> None:
        self._staleness.restart()
        self._go_to(DONE if succeeded else FAILED)

    def _go_to(self, step: str) -> None:
        self.step, self._elapsed_s, self._effort_s = step, 0.0, 0.0


def follows_cues(examples: Examples, model: Discriminant) -> bool:
    """Nobody reviews this refit, so it must show distinct gestures that are louder than rest, with no two swapped."""
    means = statistics(examples.values, examples.classes)[0]
    rows, levels = np.arange(len(means)), means @ model.gain
    before = model.placement_in(means, rows).of_features(model.means[rows], model.channels)
    swapped = any((means[a] - means[b]) @ (before[a] - before[b]) <= 0 for a, b in combinations(rows, 2))
    distinct = held_out_confusion(examples, len(rows)).diagonal().min() >= _MIN_RECALL
    return bool(distinct and levels.argmin() == 0 and not swapped)
