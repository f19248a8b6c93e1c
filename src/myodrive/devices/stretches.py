"""Real EMG on demand: stretches of a labelled recording, joined as the gestures are asked for."""

import numpy as np

from myodrive.errors import InputError
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import Array, runs

_CUE_LEAD_S = 1.0  # A muscle may follow its cue this late, so a stretch's start is not used.
_MIN_STRETCH_S = 0.3


class RecordedMuscles:
    def __init__(self, recording: Recording, seed: int) -> None:
        self.info = recording.info
        self._random = np.random.default_rng(seed)
        self._stretches: dict[str, list[Array]] = {}
        for start, stop in runs(recording.labels):
            samples = recording.samples[start + min(round(_CUE_LEAD_S * self.info.rate), (stop - start) // 4) : stop]
            if recording.labels[start] and len(samples) >= _MIN_STRETCH_S * self.info.rate:
                # Electrode offsets drift, and a step at each joint would ring in the filters.
                offset = np.nanmean(samples, axis=0) if self.info.signal == "raw" else 0
                self._stretches.setdefault(str(recording.labels[start]), []).append(samples - offset)
        if REST_NAME not in self._stretches:
            raise InputError(
                f"'{recording.name}' has no stretch labelled rest; a rider needs labelled rest and gestures"
            )
        self.gestures = (REST_NAME, *sorted(set(self._stretches) - {REST_NAME}))
        self._gesture = ""
        self._remaining = np.empty((0, len(self.info.channels)))

    def emit(self, gesture: str, rows: int) -> Array:
        if gesture != self._gesture:
            self._gesture, self._remaining = gesture, self._remaining[:0]
        while len(self._remaining) < rows:
            choices = self._stretches[gesture]
            stretch = choices[self._random.integers(len(choices))]
            self._remaining = np.concatenate([self._remaining, stretch[self._random.integers(len(stretch) // 2) :]])
        samples, self._remaining = self._remaining[:rows], self._remaining[rows:]
        return samples
