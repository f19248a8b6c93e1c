"""Labels that are given as spans of time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import Warnings
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array

ROUNDING_S = 1e-6


@dataclass(frozen=True)
class Cue:
    start_s: float
    end_s: float  # Infinite for one that lasts until the next.
    label: str


class Schedule:
    """A cue ends at its own end or at the start of the next. Between cues the label is unknown."""

    def __init__(self, cues: Iterable[Cue]) -> None:
        self.cues = sorted(cues, key=lambda cue: cue.start_s)
        spans = [Cue(-np.inf, np.inf, ""), *self.cues]
        self._starts_s, self._ends_s = np.array([(cue.start_s, cue.end_s) for cue in spans]).T - ROUNDING_S
        self._labels = np.array([cue.label for cue in spans], object)

    def labels_at(self, times: Array) -> Array:
        latest = np.searchsorted(self._starts_s, times, "right") - 1
        return self._labels[np.where(times < self._ends_s[latest], latest, 0)]


def relabelled(parts: Iterable[Recording], schedule: Schedule, warnings: Warnings) -> Iterator[Recording]:
    """Replace the labels of a recording's parts, none of which is empty."""
    first_s, last_s, any_labelled = np.inf, -np.inf, False
    for part in parts:
        labels = schedule.labels_at(part.times)
        first_s, last_s = min(first_s, part.times[0]), part.times[-1]
        any_labelled = any_labelled or any(labels)
        yield replace(part, labels=labels)
    span = f"the recording, which runs from {first_s:g} to {last_s:g} s"
    if not any_labelled:
        raise InputError(f"no cue falls within {span}; give the cues' times in those seconds")
    if outside := sum(cue.start_s > last_s or cue.end_s <= first_s for cue in schedule.cues):
        warnings.add(f"{outside} of {len(schedule.cues)} cues fall outside {span}")
