"""How hard the muscles work, for a rider to steer their effort by. It stands in for the force sensor."""

import numpy as np
from scipy import signal as dsp

from myodrive.signal.filters import MAINS_HZ, FilterDesign, StreamFilter
from myodrive.signal.stream import Array, SignalInfo

_SMOOTHING_S = 0.25


class Level:
    """The smoothed RMS over all channels. Before calibration the mains frequency is unknown, so both are removed."""

    def __init__(self, info: SignalInfo) -> None:
        self._filters = [StreamFilter(FilterDesign.suited_to(info, mains_hz), info) for mains_hz in MAINS_HZ]
        self._keep = np.exp(-1 / (_SMOOTHING_S * info.rate))
        self._state = np.zeros(1)

    def restart(self) -> None:
        for each in self._filters:
            each.restart()

    def process(self, samples: Array) -> Array:
        """Return (samples,) for (samples, channels)."""
        for each in self._filters:
            samples = each.process(samples)
        power = np.nan_to_num(np.square(samples)).mean(axis=1)
        smoothed, self._state = dsp.lfilter([1 - self._keep], [1, -self._keep], power, zi=self._state)
        return np.sqrt(smoothed)
