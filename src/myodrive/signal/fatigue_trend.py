"""How far one activity's spectrum and amplitude have moved from their baseline."""

import math

import numpy as np

from myodrive.signal.stream import Array

BASELINE_S = 8.0  # Of contraction, as is the memory.
_MEMORY_S = 8.0
_RECOVERY_S = 60.0  # Of rest.
_ALARM_FALL, _CLEAR_FALL = 0.15, 0.10
_IGNORED_FALL = 0.04  # A fresh muscle's median wanders by this much.
_RISE_PER_FALL = 3.0  # The most amplitude that a fall explains. Any more is the rider pushing harder.
LEAST_GAIN = 0.6


class Trend:
    """Each channel is compared with itself, so that a shift of work between muscles is no fall."""

    def __init__(self) -> None:
        self._measured_s = 0.0
        # Means of each channel's share of the power, that share times the log median, and the log amplitude.
        self._baseline: Array = np.zeros((3, 1))
        self._recent: Array = self._baseline
        self.baseline_hz = math.nan
        self.fall, self.amplitude_ratio, self.gain = 0.0, 1.0, 1.0
        self.alarm = False

    @property
    def has_baseline(self) -> bool:
        return self._measured_s >= BASELINE_S

    def add(self, medians_hz: Array, powers: Array, duration_s: float) -> None:
        """Take in a segment of contraction. The arrays are shaped (channels,)."""
        shares = powers / powers.sum()
        measures = np.array([shares, shares * np.log(medians_hz), np.full(len(shares), np.log(powers.sum()) / 2)])
        if self.has_baseline:
            self._move_towards(measures, duration_s / _MEMORY_S)
            return
        self._measured_s += duration_s
        self._recent = self._baseline = self._baseline + (measures - self._baseline) * duration_s / self._measured_s
        self.baseline_hz = math.exp(self._baseline[1].sum())

    def recover(self, duration_s: float) -> None:
        if self.has_baseline:
            self._move_towards(self._baseline, duration_s / _RECOVERY_S)

    def _move_towards(self, measures: Array, share: float) -> None:
        self._recent = self._recent + (measures - self._recent) * min(share, 1.0)
        working = (self._baseline[0] > 0) & (self._recent[0] > 0)
        if not working.any():
            return
        then, now = self._baseline[:, working], self._recent[:, working]
        shift = np.average(now[1] / now[0] - then[1] / then[0], weights=np.minimum(then[0], now[0]))
        self.fall, self.amplitude_ratio = 1 - math.exp(shift), math.exp(now[2, 0] - then[2, 0])
        self.alarm = self.fall > (_CLEAR_FALL if self.alarm else _ALARM_FALL)
        explained = min(self.amplitude_ratio, 1 + _RISE_PER_FALL * (self.fall - _IGNORED_FALL))
        self.gain = max(1 / max(explained, 1.0), LEAST_GAIN)
