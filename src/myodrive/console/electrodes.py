"""Judges electrodes that have no calibration to be compared with, by their own samples and by each other."""

from collections import deque
from typing import Any

import numpy as np

from myodrive.console.link import BAD, GOOD, WARN
from myodrive.signal.maps import median_around
from myodrive.signal.quality.faults import Verdict
from myodrive.signal.quality.measures import WindowMeter
from myodrive.signal.stream import Array, SignalInfo

_HUM_SHARE = 0.99  # Of the power. A sound electrode at rest may be mostly hum, which the filters remove.
_CLIPPED_SHARE = 0.5
_COARSE_STEPS = 16  # A swing of fewer of the converter's steps dwells at its extremes without being clipped.
_LOUDER, _QUIETER = 5.0, 10.0  # Than the other electrodes, each at its quietest.
_LEAST_LOOKS, _MOST_LOOKS = 8, 20
_RESTING_LOOKS = 120  # An envelope that has been seen to move may rest at zero for this long.
_STILL = "not changing; tense the muscle, and if it stays still check the electrode, its lead and the gain"
_NOISY = "much noisier than the others; relax, and if it stays so clean the skin and press the electrode on"
_FAINT = "much quieter than the others; check that it touches the skin, and check its lead"


class ElectrodeJudge:
    def __init__(self, info: SignalInfo) -> None:
        self._info, self._meter = info, WindowMeter(info.rate)
        self._levels: deque[Array] = deque(maxlen=_MOST_LOOKS)
        self._still_looks: Array = np.full(len(info.channels), _RESTING_LOOKS)

    def judge(self, raw: Array, levels: Array) -> list[tuple[str, str]]:
        """Return each channel's level and words.

        Call it twice a second, with the last second of (samples, channels) and each channel's filtered amplitude.
        """
        missing = ~np.isfinite(raw).all(axis=0)
        raw = np.where(missing, 0.0, raw)
        flat, is_raw = np.ptp(raw[len(raw) // 2 :], axis=0) == 0, self._info.signal == "raw"
        self._still_looks = np.where(flat, self._still_looks + 1, 0)
        noisy, faint = self._unlike_the_others(np.nan_to_num(levels))
        findings: tuple[tuple[Any, str, str], ...] = (
            (missing, BAD, Verdict.NOT_A_NUMBER.words),
            (flat & is_raw, BAD, Verdict.STUCK.words),
            (self._still_looks > _RESTING_LOOKS, WARN, _STILL),
            (self._humming(raw), WARN, Verdict.HUM.words),
            (_clipped(raw) & is_raw, BAD, Verdict.RAILED.words),
            (noisy & is_raw, WARN, _NOISY),
            (faint & is_raw, WARN, _FAINT),
        )
        return [
            next(((level, words) for found, level, words in findings if found[channel]), (GOOD, Verdict.GOOD.words))
            for channel in range(raw.shape[1])
        ]

    def _humming(self, raw: Array) -> Array:
        length = self._meter.length
        windows = raw[len(raw) % length :].reshape(-1, length, raw.shape[1]).transpose(0, 2, 1)
        measures = self._meter.measure(windows)
        return np.asarray((measures.hum**2 > _HUM_SHARE * measures.deviation**2).mean(axis=0) > 0.5)

    def _unlike_the_others(self, levels: Array) -> tuple[Array, Array]:
        """Muscles differ while they work, so only each electrode's quietest moment is compared."""
        self._levels.append(levels)
        if len(self._levels) < _LEAST_LOOKS or len(levels) < 3:
            return np.zeros(len(levels), bool), np.zeros(len(levels), bool)
        floors = np.min(self._levels, axis=0)
        usual = median_around(floors, self._info.grid) if self._info.grid else np.median(floors)
        return (floors > _LOUDER * usual) & (usual > 0), floors < usual / _QUIETER


def _clipped(raw: Array) -> Array:
    low, high, steps = raw.min(axis=0), raw.max(axis=0), np.abs(np.diff(raw, axis=0))
    dwells = ((raw == low) | (raw == high)).mean(axis=0) >= _CLIPPED_SHARE
    return np.asarray(dwells & (high - low > _COARSE_STEPS * np.min(steps, axis=0, where=steps > 0, initial=np.inf)))
