"""Counts lost samples from a packet counter that wraps."""

import numpy as np

from myodrive.signal.stream import Array


class PacketCounter:
    def __init__(self, modulus: int, step: int = 1) -> None:
        self._modulus, self._step = modulus, step
        self._last = np.nan

    def lost_before(self, counts: Array) -> Array:
        """Return (samples,): how many samples are missing before each. A repeated count loses none."""
        if not len(counts):
            return np.zeros(0, int)
        with np.errstate(invalid="ignore"):
            advances = np.nan_to_num(np.diff(counts.astype(float), prepend=self._last) % self._modulus)
        self._last = float(counts[-1])
        return np.maximum(advances // self._step - 1, 0).astype(int)
