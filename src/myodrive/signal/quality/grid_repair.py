"""Lets a grid carry on without a few of its electrodes."""

import numpy as np

from myodrive.signal.filters import StreamFilter
from myodrive.signal.grids import electrode_places
from myodrive.signal.quality.faults import Verdict
from myodrive.signal.stream import Array, SignalInfo, runs

_NEIGHBOURS = 4


class GridRepair:
    """Filters a grid, and fills each bad electrode from the nearest good ones while at most a tenth are bad."""

    def __init__(self, info: SignalInfo, stream_filter: StreamFilter) -> None:
        channels = len(info.channels)
        places = electrode_places(info.grid, channels)
        self._off_grid = np.isnan(places[:, 0])
        self._nearest = np.argsort(np.linalg.norm(places[:, None] - places, axis=2), axis=1, kind="stable")
        self._spare = int((~self._off_grid).sum()) // 10
        self._filter, self._raw = stream_filter, info.signal == "raw"
        self._held, self._offset = np.zeros(channels), np.zeros(channels)
        self._was_bad = np.zeros(channels, bool)

    def process(self, samples: Array, verdicts: Array) -> tuple[Array, Array]:
        """Return the filtered (samples, channels), and (samples,): the rows beyond repair, whose bad ones are NaN."""
        lost, doubtful = verdicts >= Verdict.WITHHELD, (verdicts > Verdict.GOOD) & ~self._off_grid
        failed = (lost.sum(axis=1) > self._spare) | (lost & self._off_grid).any(axis=1)
        bad = lost | (doubtful & (doubtful.sum(axis=1, keepdims=True) <= self._spare))
        changes = np.r_[0, np.cumsum((bad[1:] != bad[:-1]).any(axis=1) | (failed[1:] != failed[:-1]))]
        stretches = [(slice(start, stop), bad[start], failed[start]) for start, stop in runs(changes)]
        filtered = self._filter.process(np.concatenate([self._bridged(samples[rows], b) for rows, b, _ in stretches]))
        for rows, channels, beyond_repair in stretches:
            if beyond_repair:
                filtered[rows, channels] = np.nan
            else:
                self._fill(filtered[rows], channels)
        return filtered, failed

    def _bridged(self, samples: Array, bad: Array) -> Array:
        """Hold bad channels level and let them resume without a step: NaN would have each channel filtered apart."""
        if self._raw:
            self._offset = np.where(self._was_bad & ~bad, samples[0] - self._held, self._offset)
        bridged = np.where(bad, self._held, samples - self._offset)
        self._held, self._was_bad = bridged[-1], bad
        return bridged

    def _fill(self, filtered: Array, bad: Array) -> None:
        usable = ~bad & ~self._off_grid
        for channel in np.flatnonzero(bad):
            nearest = self._nearest[channel]
            around = filtered[:, nearest[usable[nearest]][:_NEIGHBOURS]]
            # A plain mean would be too quiet wherever the neighbours disagree.
            filtered[:, channel] = np.copysign(np.sqrt((around**2).mean(axis=1)), around.sum(axis=1))
