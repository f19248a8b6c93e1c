"""A signal in memory, with what the rider was asked to do."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from myodrive.signal.stream import Array, Block, SignalInfo, runs

REST_NAME = "rest"


@dataclass(frozen=True)
class Recording:
    """A whole recording, or one part of a long one."""

    name: str
    info: SignalInfo
    times: Array  # (samples,): steps of one sample, except across a gap
    samples: Array  # (samples, channels)
    labels: Array  # (samples,) of str, empty where unknown
    angles: Array | None = None  # (samples,): a joint's angle as the file gives it, NaN where unknown

    def blocks(self, max_rows: int = 2048) -> Iterator[tuple[Block, slice]]:
        """Yield the samples as blocks without gaps, each with its rows."""
        after_gap = np.abs(np.diff(self.times, prepend=np.nan) * self.info.rate - 1) > 0.5
        for start, stop in runs(np.cumsum(after_gap)):
            for first in range(start, stop, max_rows):
                rows = slice(first, min(first + max_rows, stop))
                yield Block(float(self.times[first]), self.samples[rows]), rows

    def label_names(self) -> list[str]:
        """Return the labels in order of first appearance."""
        return [name for name in dict.fromkeys(str(self.labels[start]) for start, _ in runs(self.labels)) if name]

    def since_label_began_s(self) -> Array:
        """Return (samples,): for how long each sample's label has been the same."""
        changed = np.r_[True, self.labels[1:] != self.labels[:-1]]
        return self.times - self.times[np.maximum.accumulate(np.where(changed, np.arange(len(changed)), 0))]
