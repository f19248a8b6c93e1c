"""How much the forehead's signal looks like a blink."""

import numpy as np

from myodrive.signal.stream import Array, Block, Continuity, SignalInfo
from myodrive.signal.windows import SlidingWindows

BAND_HZ = (0.3, 15.0)  # Wide, since a narrow band rings, and one blink would count twice.
FLANK_S = 0.08
_HOP_S = 0.01
_LEAST_BALANCE = 0.55  # Of the weaker eye to the stronger. Less is a wink.


class FlankMeter:
    """Measures how far the signal stood, a moment ago, above what came before it and what came after."""

    def __init__(self, info: SignalInfo) -> None:
        self._flank = round(FLANK_S * info.rate)
        self._continuity = Continuity(info.rate)
        self._windows = SlidingWindows(2 * self._flank + 1, max(1, int(_HOP_S * info.rate)), len(info.channels))

    def process(self, filtered: Block) -> tuple[Array, list[int]]:
        """Return flanks shaped (decisions, channels, rise and fall), and the row at which each is known."""
        if len(filtered.samples) and self._continuity.broken_by(filtered):
            self._windows.restart()
        windows, rows = self._windows.push(filtered.samples)
        return windows[..., self._flank, None] - windows[..., :: 2 * self._flank], rows.tolist()


def bumps(flanks: Array, heights: Array) -> Array:
    """Return (decisions, channels), in usual blinks. A drift or a glance has one flank only, so it is no bump."""
    return np.asarray((flanks / heights[:, None]).min(axis=2))


def blink_sizes(flanks: Array, heights: Array) -> Array:
    """Return (decisions,): the bump that both eyes share, and zero where the signal is bad."""
    each = bumps(flanks, heights)
    weaker = each.min(axis=1)
    return np.where(weaker >= _LEAST_BALANCE * each.max(axis=1), weaker, 0.0).clip(0)
