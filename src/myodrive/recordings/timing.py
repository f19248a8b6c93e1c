"""Sample times come from the count of samples. Stamps and counters only give the rate and show the gaps."""

from dataclasses import dataclass

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import Warnings
from myodrive.signal.stream import MAX_RATE_HZ, MIN_RATE_HZ, Array

_USUAL_RATES_HZ = (50, 100, 125, 128, 200, 250, 256, 400, 500, 512, 1000, 1024, 1600, 2000, 2048, 4000, 4096, 10240)
_SECONDS_PER = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
PAUSE_S = 1.0  # Arrival times that are further apart than this are no longer a matter of buffering.
YEAR_2001_S = 1e9
EPOCH_S = 1e6  # A first stamp beyond this is a date, and the recording's own time starts at zero.


@dataclass(frozen=True)
class Timing:
    rate: float
    start_s: float = 0.0
    stamp_unit_s: float = 0.0  # Zero where stamps are not used.
    regular: bool = False  # Whether stamps are sample times rather than arrival times.


def find_timing(stamps: Array | None, unit: str, stated: float | None, forced: float | None) -> Timing:
    """Judge from the first `stamps`. A `stated` rate is the file's own word, and a `forced` one is the user's."""
    known = forced or stated
    finite = np.empty(0) if stamps is None else stamps[np.isfinite(stamps)]
    steps = np.diff(finite)
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0):
        raise InputError("its time column runs backwards; sort the rows by time, oldest first")
    if not (steps > 0).any():
        if known:
            return Timing(known)
        raise InputError("it does not say its sample rate and has no times; give the rate, as in --rate 1000")

    typical = np.median(steps[steps > 0])
    regular = bool(np.mean(np.abs(steps / typical - 1) < 0.3) > 0.95)
    rough = np.mean(steps[(steps >= 0) & (steps <= (1.5 if regular else 1000) * typical)])
    middle = known or np.sqrt(MIN_RATE_HZ * MAX_RATE_HZ)
    unit_s = _SECONDS_PER.get(unit) or min(_SECONDS_PER.values(), key=lambda s: abs(np.log(rough * s * middle)))
    regular = regular or (known is not None and _on_the_beat(steps * unit_s * known))
    unbroken = (steps >= 0) & (steps * unit_s <= (1.5 * typical * unit_s if regular else PAUSE_S))
    if not regular and len(rises := np.flatnonzero(steps > 0)) > 2:
        unbroken[: rises[0] + 1] = unbroken[rises[-1] + 1 :] = False  # The first and last bunch may be partial.
    mean_s = float(np.mean(steps[unbroken])) * unit_s if unbroken.any() else 0.0
    measured = 1 / mean_s if mean_s else 0.0
    agrees = not known or abs(measured / known - 1) < (0.02 if regular else 0.25)
    if not agrees and regular and not forced:
        raise InputError(f"it states {stated:g} Hz but its times give {measured:.4g} Hz; choose with --rate")
    if not agrees:
        assert known
        return Timing(known)
    rate = known or nominal_rate(measured, 0.002 if regular else 0.02)
    start_s = finite[0] * unit_s - (0 if stamps is None else np.isfinite(stamps).argmax()) / rate
    return Timing(rate, float(start_s) if regular and 0 <= start_s < EPOCH_S else 0.0, unit_s, regular)


def _on_the_beat(periods: Array) -> bool:
    """Whether steps are whole sample periods, mostly one: sample times with many gaps, not arrival times."""
    whole = np.rint(periods)
    return bool(np.mean((whole >= 1) & (np.abs(periods - whole) < 0.02)) > 0.95 and np.median(whole) == 1)


def nominal_rate(measured: float, tolerance: float) -> float:
    nearest = min(_USUAL_RATES_HZ, key=lambda rate: abs(rate - measured))
    return float(nearest) if abs(measured / nearest - 1) <= tolerance else round(measured, 3)


class SampleClock:
    """Gives each successive row its time."""

    def __init__(self, timing: Timing, warnings: Warnings) -> None:
        self._timing, self._warnings = timing, warnings
        self._count = self._lost = 0
        self._stamp = np.nan

    def times(self, rows: int, stamps: Array | None = None, lost_before: Array | None = None) -> Array:
        """`lost_before` (rows,) is what a packet counter says is missing before each row."""
        timed = self._timing.stamp_unit_s and rows
        by_stamps = self._lost_by_stamps(stamps) if timed and stamps is not None else np.zeros(rows, int)
        # A counter wraps within a long pause. Where it runs on unbroken, the samples were only held up.
        lost_before = by_stamps if lost_before is None else np.maximum(lost_before, by_stamps * (lost_before > 0))
        counts = self._count + np.arange(rows) + np.cumsum(lost_before)
        self._lost += int(lost_before.sum())
        self._count += rows + int(lost_before.sum())
        return self._timing.start_s + counts / self._timing.rate

    def finish(self) -> None:
        if self._lost:
            self._warnings.add(f"{self._lost} samples ({self._lost / self._timing.rate:.3g} s) are missing in gaps")

    def _lost_by_stamps(self, stamps: Array) -> Array:
        with np.errstate(invalid="ignore", over="ignore"):
            steps_s = np.nan_to_num(np.diff(stamps, prepend=self._stamp), posinf=0) * self._timing.stamp_unit_s
        self._stamp = stamps[-1]
        if (steps_s < -0.5 / self._timing.rate).any():
            self._warnings.add("time steps backwards in places; the rows are taken in the order that they stand")
        gap_s = 1.75 / self._timing.rate if self._timing.regular else PAUSE_S
        return np.where(steps_s > gap_s, np.rint(np.minimum(steps_s, EPOCH_S) * self._timing.rate) - 1, 0).astype(int)
