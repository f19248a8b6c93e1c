"""The measures that limits are learned from and that a running signal is judged by."""

import math
from typing import NamedTuple

import numpy as np

from myodrive.signal.filters import MAINS_HZ
from myodrive.signal.stream import Array

STUCK_S = 0.15  # Leaves the rest of the graph 50 ms in which to start braking.
WINDOW_S = 0.12  # With one hop, still shorter than STUCK_S.
HOP_S = 0.02


class Streak:
    """Counts for how many rows on end something has been true of each channel, from block to block."""

    def __init__(self, channels: int, start: int = 0) -> None:
        self._none = np.zeros(channels, np.int64)
        self._count, self._added = self._none, start  # What all have in common is kept apart, as that is quicker.
        self._least: int | None = 0

    def count(self, true: Array) -> Array:
        """Return counts shaped as `true`, (rows, channels), which must have a row."""
        if not np.count_nonzero(true):
            self.end()
            return np.zeros(true.shape, np.int64)
        rows = np.arange(len(true))[:, None]
        counts = rows - np.maximum.accumulate(np.where(true, -1 - self._added - self._count, rows), axis=0)
        self._count, self._added, self._least = counts[-1], 0, None
        return counts

    @property
    def shortest(self) -> int:
        if self._least is None:
            self._least = int(self._count.min())
        return self._least + self._added

    def lengthen(self, rows: int) -> None:
        """Count rows in which it was true of every channel."""
        self._added += rows

    def end(self) -> None:
        """Count a row in which it was true of none."""
        self._count, self._added, self._least = self._none, 0, 0


class Measures(NamedTuple):
    """Each is shaped (windows, channels), and NaN for a window that holds NaN."""

    lowest: Array
    highest: Array
    mean: Array
    deviation: Array
    hum: Array  # The root mean square at 50 or 60 Hz, whichever is stronger.

    @property
    def swing(self) -> Array:
        return self.highest - self.lowest


class WindowMeter:
    def __init__(self, rate: float) -> None:
        self.length, self.hop = round(WINDOW_S * rate), math.floor(HOP_S * rate + 1e-6)
        phases = 2 * np.pi * np.arange(self.length) / rate
        waves = [np.c_[np.cos(hz * phases), np.sin(hz * phases)] for hz in MAINS_HZ if hz < 0.49 * rate]
        # A window holds no whole number of cycles, so each pair must be made orthonormal.
        self._mains = np.hstack([np.linalg.qr(pair)[0] for pair in waves] or [np.zeros((self.length, 2))])
        self._hum_parts = (self._mains - self._mains.mean(axis=0)) * math.sqrt(2 / self.length)

    def hum_bounds(self, windows: Array) -> Array:
        """Return (windows, channels, parts), the largest of which is at least `hum`. It is quicker than `measure`."""
        return np.abs(windows @ self._hum_parts)

    def measure(self, windows: Array) -> Measures:
        """`windows` is shaped (windows, channels, length)."""
        windows = np.ascontiguousarray(windows)
        mean = windows.sum(axis=2) / self.length
        centred = windows - mean[..., None]
        parts = (centred @ self._mains) ** 2
        hum = (parts[..., ::2] + parts[..., 1::2]).max(axis=2)
        power = np.einsum("wcl,wcl->wc", centred, centred)
        deviation, hum = np.sqrt(power / self.length), np.sqrt(hum / self.length)
        return Measures(windows.min(axis=2), windows.max(axis=2), mean, deviation, hum)
