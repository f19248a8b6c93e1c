"""Cuts labelled recordings into the windows that a model learns from."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from myodrive.signal.features import amplitude
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, runs
from myodrive.signal.windows import SlidingWindows

_BATCH_VALUES = 2_000_000  # Windows overlap, so copying all of them at once would take many times the recording.


@dataclass(frozen=True)
class Stretch:
    """One repetition of one class: filtered samples, shaped (samples, channels)."""

    class_index: int
    repetition: int
    samples: Array


@dataclass(frozen=True)
class Examples:
    """A row for each window that lies wholly inside a stretch."""

    values: Array  # (windows, features)
    amplitudes: Array  # (windows, channels)
    classes: Array
    repetitions: Array
    elapsed: Array  # Samples from the start of the stretch to the end of the window.

    def __getitem__(self, rows: Array) -> "Examples":
        return Examples(*(column[rows] for column in vars(self).values()))


def filtered_stretches(
    recordings: Sequence[Recording], classes: Sequence[str], new_preprocessor: Callable[[], Preprocessor]
) -> list[Stretch]:
    stretches = []
    repetitions: Counter[str] = Counter()
    for recording in recordings:
        preprocessor = new_preprocessor()
        filtered = np.concatenate([preprocessor.process(block)[0].samples for block, _ in recording.blocks()])
        for start, stop in runs(recording.labels):
            if label := str(recording.labels[start]):
                stretches.append(Stretch(classes.index(label), repetitions[label], filtered[start:stop]))
                repetitions[label] += 1
    return stretches


def cut_examples(stretches: Sequence[Stretch], window: int, hop: int, describe: Callable[[Array], Array]) -> Examples:
    """`describe` turns (windows, channels, length) into (windows, features)."""
    parts = []
    for stretch in stretches:
        channels = stretch.samples.shape[1]
        sliding = SlidingWindows(window, hop, channels)
        batch = max(hop, _BATCH_VALUES * hop // (window * channels))
        for start in range(0, len(stretch.samples), batch):
            windows, ends = sliding.push(stretch.samples[start : start + batch])
            usable = np.isfinite(windows).all(axis=(1, 2))
            windows, ends = windows[usable], ends[usable]
            tags = (np.full(len(ends), tag) for tag in (stretch.class_index, stretch.repetition))
            parts.append((describe(windows), amplitude(windows), *tags, start + ends))
    return Examples(*(np.concatenate(column) for column in zip(*parts, strict=True)))
