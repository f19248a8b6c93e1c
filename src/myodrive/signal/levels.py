"""How active each muscle is, every 10 to 20 ms: what pushes and joint angles are decoded from."""

import numpy as np

from myodrive.signal.stream import Array, Block, Continuity, SignalInfo
from myodrive.signal.windows import SlidingWindows

_HOP_S = 0.01
# Assist outlasts the muscles by a window and a hop at most. An envelope has been smoothed by its sensor already.
_WINDOW_S = {"envelope": 0.04, "raw": 0.06}


class LevelMeter:
    """Averages an envelope, or a rectified raw signal. A level is NaN while its window holds a bad sample or a gap."""

    def __init__(self, info: SignalInfo) -> None:
        self._rectify = info.signal == "raw"
        self._continuity = Continuity(info.rate)
        hop = int(np.ceil(_HOP_S * info.rate - 1e-6))
        self.hop_s = hop / info.rate
        self._windows = SlidingWindows(round(_WINDOW_S[info.signal] * info.rate), hop, len(info.channels))

    def process(self, filtered: Block) -> tuple[Array, Array]:
        """Return levels shaped (decisions, channels), and the row of the block at which each is known."""
        if len(filtered.samples) and self._continuity.broken_by(filtered):
            self._windows.restart()
        windows, rows = self._windows.push(np.where(np.isfinite(filtered.samples), filtered.samples, np.nan))
        # Contiguous, so that the sum is taken in one order whatever the block's size.
        return np.ascontiguousarray(np.abs(windows) if self._rectify else windows).mean(axis=2), rows
