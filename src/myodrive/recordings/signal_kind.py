"""Tells an envelope from raw EMG, for files that do not say."""

import numpy as np

from myodrive.recordings.opened import Warnings
from myodrive.signal.stream import Array

_SLOW_S = 0.05


def guess_signal(samples: Array, rate: float, warnings: Warnings) -> str:
    """An envelope is never negative, and rises slowly from a floor. Raw EMG swings quickly about its offset."""
    samples = samples[np.isfinite(samples).all(axis=1)]
    span = max(2, round(_SLOW_S * rate))
    if len(samples) < 2 * span or samples.min() < 0:
        return "raw"
    pieces = samples[: len(samples) // span * span].reshape(-1, span, samples.shape[1])
    levels = pieces.mean(axis=1)
    slow = levels.var(axis=0) > 0.5 * pieces.var(axis=1).mean(axis=0)
    from_a_floor = levels.max(axis=0) > 1.5 * levels.min(axis=0)
    signal = "envelope" if np.mean(slow & from_a_floor) >= 0.5 else "raw"
    other = "raw" if signal == "envelope" else "envelope"
    warnings.add(f"the signal is taken to be {signal}; if it is not, give --signal {other}")
    return signal
