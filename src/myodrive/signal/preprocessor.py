"""The stage between `emg/raw` and `emg/filtered`."""

import numpy as np

from myodrive.signal.filters import FilterDesign, StreamFilter
from myodrive.signal.quality import FaultKind, SignalFault, SignalMonitor, SignalLimits
from myodrive.signal.stream import Block, Continuity, SignalInfo


class Preprocessor:
    """Checks and filters a signal. Bad samples leave as NaN, so no later stage can mistake them for muscle."""

    def __init__(self, info: SignalInfo, design: FilterDesign, still: SignalLimits) -> None:
        self._rate = info.rate
        self._continuity = Continuity(info.rate)
        self._monitor = SignalMonitor(info, still)
        self._filter = StreamFilter(design, info)

    def process(self, block: Block) -> tuple[Block, list[SignalFault]]:
        """Return the filtered block, and its faults in order of time."""
        if not len(block.samples):
            return block, []
        bad, faults = self._monitor.check(block)
        if self._continuity.broken_by(block):
            self._filter.restart()
            faults.insert(0, SignalFault(block.time_of(0, self._rate), FaultKind.GAP))
        return Block(block.start_s, self._filter.process(np.where(bad, np.nan, block.samples))), faults
