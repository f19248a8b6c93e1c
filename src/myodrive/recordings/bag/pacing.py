"""Gives a bag's blocks of samples their times: by their stamps, or else by when they arrived."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import Warnings
from myodrive.recordings.timing import EPOCH_S, PAUSE_S, nominal_rate
from myodrive.signal.stream import MAX_RATE_HZ, MIN_RATE_HZ, Array


class LoggedBlock(NamedTuple):
    stamp_ns: int | None  # Of the first sample.
    log_ns: int  # Some time after the last.
    samples: Array
    label: str


class BlockClock:
    """Judges from the `first` blocks. A `stated` rate is the bag's own word, and a `forced` one is the user's."""

    def __init__(
        self, first: Sequence[LoggedBlock], stated: float | None, forced: float | None, warnings: Warnings
    ) -> None:
        self._warnings = warnings
        self._stamp_rate = _rate_of_stamps(first, stated, forced)
        self.rate = forced or stated or self._stamp_rate or _rate_of_arrivals(first)
        if not (forced or stated):
            source = "its stamps" if self._stamp_rate else "when its messages arrived"
            warnings.add(f"the rate is taken to be {self.rate:g} Hz, from {source}; if you know better, give --rate")
        began_s = (first[0].stamp_ns or first[0].log_ns * (not self._stamp_rate)) / 1e9
        self._start_s = began_s if self._stamp_rate and 0 <= began_s < EPOCH_S else 0.0
        self.origin_s = began_s - self._start_s
        self._last: LoggedBlock | None = None
        self._count = self._lost = 0

    def times(self, block: LoggedBlock) -> Array:
        lost = self._lost_between(self._last, block) if self._last else 0
        counts = self._count + lost + np.arange(len(block.samples))
        self._last, self._count, self._lost = block, int(counts[-1]) + 1, self._lost + lost
        return self._start_s + counts / self.rate

    def finish(self) -> None:
        if self._lost:
            self._warnings.add(f"{self._lost} samples ({self._lost / self.rate:.3g} s) are missing in gaps")

    def _lost_between(self, last: LoggedBlock, block: LoggedBlock) -> int:
        if not self._stamp_rate:
            late_s = (block.log_ns - last.log_ns) / 1e9 - len(block.samples) / self.rate
            return round(min(late_s, EPOCH_S) * self.rate) if late_s > PAUSE_S else 0
        step_s = ((block.stamp_ns or 0) - (last.stamp_ns or 0)) / 1e9
        if (lost := round(min(step_s, EPOCH_S) * self._stamp_rate) - len(last.samples)) >= 0:
            return lost
        # The live stages start afresh when time steps back, as they do after a long gap.
        self._warnings.add(f"time steps backwards in places; each is read as a gap of {PAUSE_S:g} s")
        return round(PAUSE_S * self.rate)


def _rate_of_stamps(blocks: Sequence[LoggedBlock], stated: float | None, forced: float | None) -> float | None:
    """Return None unless the stamps come from a count of samples."""
    if blocks[0].stamp_ns is None:
        return None
    steps_s = np.diff([block.stamp_ns or 0 for block in blocks]) / 1e9
    rows = np.array([len(block.samples) for block in blocks[:-1]])
    if not len(rows):
        return stated or forced
    typical_s = float(np.median(steps_s / rows))
    measured = nominal_rate(1 / typical_s, 0.002) if typical_s > 0 else None
    for rate in (stated, forced, measured):
        if rate:
            beats = steps_s * rate
            whole = (np.abs(beats - np.rint(beats)) < 0.05) & (np.rint(beats) >= rows)
            if whole.mean() > 0.8 and (rate == stated or np.mean(np.rint(beats) == rows) >= 0.5):
                return rate
    return None


def _rate_of_arrivals(blocks: Sequence[LoggedBlock]) -> float:
    steps_s = np.diff([block.log_ns for block in blocks]) / 1e9
    rows = np.array([len(block.samples) for block in blocks[1:]])
    unbroken = steps_s <= PAUSE_S + (np.median(steps_s) if len(steps_s) else 0)
    span_s = float(steps_s[unbroken].sum())
    if not span_s:
        raise InputError("it does not say its sample rate and is too short to tell; give the rate, as in --rate 1000")
    rate = nominal_rate(float(rows[unbroken].sum()) / span_s, 0.02)
    if not MIN_RATE_HZ <= rate <= MAX_RATE_HZ:
        raise InputError(f"its samples arrived at {rate:g} Hz, which is no rate for EMG; give --rate or --topic")
    return rate
