"""What each BrainFlow board's packet number says about lost samples. Its timestamps are only arrival times."""

from collections.abc import Callable

import numpy as np

from myodrive.signal.counter import PacketCounter
from myodrive.signal.stream import Array

# Takes BrainFlow's rows with the packet number first. Returns the true samples, and how many were lost before each.
Counting = Callable[[Array], tuple[Array, Array]]


def counting_for(board: str) -> Counting:
    if board in ("cyton", "cyton_wifi", "synthetic"):
        return _ByteCounting(step=1)
    if board == "cyton_daisy":
        return _ByteCounting(step=2)
    if board in ("ganglion", "ganglion_native"):
        return _GanglionCounting()
    return lambda rows: (rows[:, 1:], np.zeros(len(rows), int))


class _ByteCounting:
    """A Cyton has no checksum, so noise can pass for a packet. A jump counts once the next packet bears it out."""

    def __init__(self, step: int) -> None:
        self._step, self._counter = step, PacketCounter(256, step)
        self._last: float | None = None
        self._doubted: Array | None = None

    def __call__(self, rows: Array) -> tuple[Array, Array]:
        kept = []
        for row in rows:
            # A Daisy's sample that lacks its first packet comes with the number and channels 9-16 of the one before.
            if row[0] == (self._last if self._doubted is None else self._doubted[0]):
                continue
            if self._doubted is not None and self._advance(self._doubted) < self._advance(row):
                kept.append(self._doubted)
                self._last = self._doubted[0]
            self._doubted = row
            if self._advance(row) == self._step:
                kept.append(row)
                self._last, self._doubted = row[0], None
        table = np.array(kept).reshape(-1, rows.shape[1])
        return table[:, 1:], self._counter.lost_before(table[:, 0])

    def _advance(self, row: Array) -> float:
        return self._step if self._last is None else (row[0] - self._last) % 256


class _GanglionCounting:
    """A packet holds two samples. Its hundreds tell the compression, and above 200 it holds an impedance."""

    def __init__(self) -> None:
        self._counter = PacketCounter(100)

    def __call__(self, rows: Array) -> tuple[Array, Array]:
        rows = rows[rows[:, 0] <= 200]
        return rows[:, 1:], 2 * self._counter.lost_before(rows[:, 0])
