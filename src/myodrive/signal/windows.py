"""Overlapping windows over a stream that arrives in blocks of any size."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from myodrive.signal.stream import Array


class SlidingWindows:
    """Gives a window every `hop` samples. Samples from before the stream's start are NaN."""

    def __init__(self, length: int, hop: int, channels: int) -> None:
        self._length, self._hop, self._channels = length, hop, channels
        self.restart()

    def restart(self) -> None:
        self._history = np.full((self._length - 1, self._channels), np.nan)
        self._until_next = self._hop - 1

    def push(self, samples: Array) -> tuple[Array, Array]:
        """Return the windows, shaped (windows, channels, length), and the row of `samples` at which each ends."""
        ends = np.arange(self._until_next, len(samples), self._hop)
        joined = np.concatenate([self._history, samples])
        if len(ends) == 1:  # The live case, in which the general view costs more than the features.
            windows = joined[self._until_next : self._until_next + self._length].T[None]
        elif len(ends):
            windows = sliding_window_view(joined, self._length, axis=0)[self._until_next :: self._hop]
        else:
            windows = np.empty((0, self._channels, self._length))
        self._history = joined[len(samples) :]
        self._until_next = (self._until_next - len(samples)) % self._hop
        return windows, ends
