"""What a calibration says about how each channel behaves when it is healthy."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from myodrive.signal.quality.measures import STUCK_S, Measures, Streak, WindowMeter
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import Array
from myodrive.signal.windows import SlidingWindows

_RESTING_LABELS = (REST_NAME, "recovery")
# Later sittings have reached twice a calibration's loudest, and more on a single channel.
_RAW_HEADROOM = 5.0
_ENVELOPE_HEADROOM = 3.0


@dataclass(frozen=True)
class SignalLimits:
    """Each field is shaped (channels,) and in the signal's unit. An infinite limit is never passed."""

    low: Array  # A healthy channel stands still only between `low` and `high`; nowhere if low > high.
    high: Array
    active_low: Array  # Nor does it between these two, where a working muscle always wavers.
    active_high: Array
    ceiling: Array  # A level above this that hardly moves is a rail.
    max_step: Array  # From one sample to the next.
    brisk_step: Array  # A rare step. It may be healthy, but not if it is taken back at once.
    max_swing: Array  # Within a window, as are the rest.
    min_swing: Array
    clipping_swing: Array  # A smaller swing can dwell at its extremes because the converter is coarse.
    max_hum: Array
    min_level: Array
    max_rest: Array

    @classmethod
    def learn(cls, recordings: Sequence[Recording]) -> "SignalLimits":
        """Labels are optional. Without `rest` or `recovery` among them, drift is not judged."""
        info = recordings[0].info
        steps, measures, at_rest = _survey(recordings)
        never = np.full(len(info.channels), np.inf)
        limits = dict.fromkeys((field.name for field in fields(cls)), never)
        limits |= dict.fromkeys(("high", "min_swing", "min_level"), -never)
        limits["brisk_step"] = 4 * _quantile(steps, 0.999)
        strong = _quantile(measures.deviation, 0.95)
        limits["max_hum"] = np.fmax(10 * _quantile(measures.hum, 0.5), 2 * np.fmax(strong, _across(strong, 0.5)))
        if info.signal == "raw":
            learned = _raw_limits(steps, measures)
        else:
            # As a block holds them, or a rail at 3.3 would never be met exactly.
            samples = _numbers(np.concatenate([recording.samples for recording in recordings]))
            learned = _envelope_limits(samples, steps, measures.mean, at_rest, info.rate)
            learned["max_hum"] = np.fmax(limits["max_hum"], 0.1 * np.ptp(_quantile(samples, [0, 1]), axis=0))
        # Where the calibration held no numbers, it sets no limit.
        limits |= {name: np.where(np.isnan(limit), limits[name], limit) for name, limit in learned.items()}
        return cls(**{name: np.where(np.isnan(limit), never, limit) for name, limit in limits.items()})

    def fits(self, channels: int) -> bool:
        """Whether limits that were read from a file are whole."""
        arrays = (getattr(self, field.name) for field in fields(self))
        return all(a.shape == (channels,) and a.dtype.kind == "f" and not np.isnan(a).any() for a in arrays)


def _raw_limits(steps: Array, measures: Measures) -> dict[str, Array]:
    """Any electrode may lie over the strongest muscle next time, so the channels share their limits."""
    widest = _across(_quantile(measures.swing, 1), 1)
    return {
        "max_step": _RAW_HEADROOM * _across(_quantile(steps, 1), 1),
        "max_swing": _RAW_HEADROOM * widest,
        "min_swing": _across(_quantile(measures.swing, 0.05), 0.25) / 20,
        "clipping_swing": np.fmax(widest / 4, 8 * _across(_quantile(np.where(steps > 0, steps, np.nan), 0), 0.5)),
    }


def _envelope_limits(samples: Array, steps: Array, levels: Array, at_rest: Array, rate: float) -> dict[str, Array]:
    lowest, highest = _quantile(samples, [0, 1])
    span, dwell = highest - lowest, STUCK_S * rate
    rests_at_zero = (lowest <= 0) & ((samples == lowest).sum(axis=0) >= dwell)
    saturates = (samples >= highest - 0.02 * span).sum(axis=0) >= dwell  # A real rail jitters by a few counts.
    rest, restless = _quantile(levels[at_rest], [0.5, 0.75])
    active_low, active_high = np.fmax(lowest + 0.15 * span, 1.5 * restless), highest - 0.05 * span
    active = (samples > active_low) & (samples < active_high)
    repeats = Streak(samples.shape[1]).count(active & (np.diff(samples, axis=0, prepend=np.nan) == 0))
    return {
        # A muscle can relax further than it did in calibration, down to the sensor's own small offset.
        "low": np.where(rests_at_zero, -np.inf, np.minimum(lowest, lowest / 10) + 1e-6 * span),
        "high": np.where(saturates, highest + 0.005 * span, highest - 1e-6 * span),
        "active_low": np.where(repeats.max(axis=0) >= dwell / 2, np.inf, active_low),
        "active_high": np.where(saturates, active_high, np.inf),
        "ceiling": highest + np.where(saturates & (levels >= active_high).any(axis=0), 0.05, 0.5) * span,
        "max_step": _ENVELOPE_HEADROOM * _quantile(steps, 1),
        "min_level": np.where(lowest > 0, lowest / 2, -np.inf),
        "max_rest": np.maximum(rest + 0.15 * (_quantile(levels, 0.9) - rest), 1.5 * restless),
    }


def _survey(recordings: Sequence[Recording]) -> tuple[Array, Measures, Array]:
    """Return the sizes of the steps between samples, the windows' measures, and which windows end at rest."""
    info = recordings[0].info
    meter, steps, measures, at_rest = WindowMeter(info.rate), [], [], []
    for recording in recordings:
        windows = SlidingWindows(meter.length, meter.length // 2, len(info.channels))
        steps.append(np.abs(np.diff(_numbers(recording.samples), axis=0)))
        for block, rows in recording.blocks():
            found, ends = windows.push(_numbers(block.samples))
            measures.append(meter.measure(found))
            at_rest.append(np.isin(recording.labels[rows][ends], _RESTING_LABELS))
    return np.concatenate(steps), Measures(*map(np.concatenate, zip(*measures, strict=True))), np.concatenate(at_rest)


def _numbers(samples: Array) -> Array:
    with np.errstate(over="ignore"):
        rounded = samples.astype(np.float32)
    return np.where(np.isfinite(rounded), rounded, np.nan)


def _quantile(values: Array, share: float | list[float]) -> Array:
    """Return quantiles of each channel of (rows, channels), and NaN for one that holds no number."""
    kept = (column[~np.isnan(column)].astype(float) for column in values.T)
    return np.array([np.quantile(column if len(column) else [np.nan], share) for column in kept]).T


def _across(values: Array, share: float) -> Array:
    """Give every channel the same quantile of (channels,)."""
    return np.repeat(_quantile(values[:, None], share), len(values))
