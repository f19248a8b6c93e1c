"""Faults that show only over a stretch of signal: hum, clipping, large swings, dropouts and drift."""

import numpy as np

from myodrive.signal.features import dense_grid
from myodrive.signal.quality.faults import Verdict
from myodrive.signal.quality.limits import SignalLimits
from myodrive.signal.quality.measures import Measures, Streak, WindowMeter
from myodrive.signal.quality.noisy_electrodes import NoisyElectrodes
from myodrive.signal.stream import Array, SignalInfo, every
from myodrive.signal.windows import SlidingWindows

_HUM_SHARE = 0.9  # Of a window's power.
_HUM_WINDOWS = 3  # A muscle can fire at the mains' frequency for a moment.
_CLIPPED_SHARE = 0.8  # Of a window's samples. A strong gesture clips far fewer.
_RAIL_JITTER = 0.005  # Of the level.
# An envelope that has dropped out reads as deep rest, so it drives nothing, and only time tells the two apart.
_DROPOUT_S = 8.0
_DRIFT_S = 45.0  # Longer than a gesture is held.
_RELAXED_S = 0.2  # A shorter dip is only the wavering of a raised level.


class WindowChecks:
    """Judges a window at every hop. Each verdict stands until the next."""

    def __init__(self, info: SignalInfo, limits: SignalLimits) -> None:
        channels = len(info.channels)
        self._limits, self._envelope = limits, info.signal == "envelope"
        self._meter = WindowMeter(info.rate)
        self._max_hum = limits.max_hum[:, None]
        self._hop_s = self._meter.hop / info.rate
        self._windows = SlidingWindows(self._meter.length, self._meter.hop, channels)
        self._faint, self._relaxed, self._raised, self._humming = (Streak(channels) for _ in range(4))
        self._noisy = NoisyElectrodes(info.grid, channels, self._hop_s) if dense_grid(info) else None
        self._standing = self._good = np.zeros((1, channels), np.int8)

    def restart(self) -> None:
        """Forget the samples before a gap. A gap cures neither drift nor a dropout."""
        self._windows.restart()
        self._standing = self._good

    def judge(self, samples: Array) -> Array | None:
        """Return verdicts shaped as `samples`, (samples, channels), or nothing where it is plain that all are good."""
        windows, ends = self._windows.push(samples)
        if self._standing is self._good and not (self._envelope or self._noisy):
            if not len(ends):
                return None
            if self._are_ordinary(windows):
                self._humming.end()
                return None
        verdicts = np.concatenate([self._standing, self._judge(windows)]) if len(ends) else self._standing
        self._standing = verdicts[-1:] if verdicts[-1].any() else self._good
        return verdicts[np.searchsorted(ends, np.arange(len(samples)), side="right")]

    def _are_ordinary(self, windows: Array) -> bool:
        """Whether `_judge` would find nothing. Nearly every window is so, and is spared its delay."""
        limits, windows = self._limits, np.ascontiguousarray(windows)
        lowest, highest = windows.min(axis=2), windows.max(axis=2)
        swing = highest - lowest
        return (
            every(limits.min_swing <= swing)
            and every(swing <= limits.max_swing)
            and every(self._meter.hum_bounds(windows) <= self._max_hum)
            and not np.count_nonzero(self._clipped(windows, lowest, highest, swing))
        )

    def _clipped(self, windows: Array, lowest: Array, highest: Array, swing: Array) -> Array:
        wide = swing > self._limits.clipping_swing
        if not np.count_nonzero(wide):
            return wide
        at_ends = (windows == lowest[..., None]) | (windows == highest[..., None])
        return wide & (at_ends.sum(axis=2) / windows.shape[2] >= _CLIPPED_SHARE)

    def _judge(self, windows: Array) -> Array:
        limits, measures = self._limits, self._meter.measure(windows)
        swing = measures.swing
        verdicts = np.zeros(swing.shape, np.int8)
        if self._noisy:
            verdicts[self._noisy.judge(measures)] = Verdict.DOUBTFUL
        if self._envelope:
            verdicts[self._drifted(measures)] = Verdict.DRIFT
            verdicts[self._dropped_out(measures)] = Verdict.DROPOUT
            verdicts[(measures.lowest > limits.ceiling) & (swing <= _RAIL_JITTER * measures.mean)] = Verdict.RAILED
        else:
            verdicts[swing > limits.max_swing] = Verdict.ARTEFACT
            verdicts[(swing > 0) & (swing < limits.min_swing)] = Verdict.DROPOUT
            verdicts[self._clipped(windows, measures.lowest, measures.highest, swing)] = Verdict.RAILED
        humming = (measures.hum > limits.max_hum) & (measures.hum**2 > _HUM_SHARE * measures.deviation**2)
        verdicts[self._humming.count(humming) >= _HUM_WINDOWS] = Verdict.HUM
        return verdicts

    def _drifted(self, measures: Measures) -> Array:
        relaxed = self._relaxed.count(measures.mean <= self._limits.max_rest) * self._hop_s >= _RELAXED_S
        raised = ~relaxed & np.isfinite(self._limits.max_rest)
        return self._raised.count(raised) * self._hop_s >= _DRIFT_S

    def _dropped_out(self, measures: Measures) -> Array:
        return self._faint.count(measures.mean < self._limits.min_level) * self._hop_s >= _DROPOUT_S
