"""Tracks fatigue: a tired muscle's median frequency falls, and its amplitude rises for the same force."""

import math
from dataclasses import dataclass

import numpy as np

from myodrive.parameters import Parameters, parameter
from myodrive.signal.fatigue_trend import Trend
from myodrive.signal.filters import EMG_BAND_HZ
from myodrive.signal.stream import Array, Block, Continuity, SignalInfo

LEAST_RATE_HZ = 500.0  # A slower sensor cuts off or folds back much of the spectrum.
ALARM_WORDS = "the muscles are tired; rest for a minute or two"
_SEGMENT_S = 0.25
_LEAST_POWER_OVER_NOISE = 6.0
_NOISE_CREEP = 1.02  # For each segment of rest, so that one oddly quiet segment is forgotten.


@dataclass(frozen=True)
class FatigueParameters(Parameters):
    compensate_fatigue: bool = parameter(True, "Whether effort is lowered as a tired muscle's amplitude rises.")


COMPENSATED = FatigueParameters()


def why_unmeasurable(info: SignalInfo) -> str:
    if info.signal != "raw":
        return "an envelope has no spectrum; use the sensor's raw output"
    if info.rate < LEAST_RATE_HZ:
        return f"{info.rate:g} Hz shows too little of the spectrum; sample at {LEAST_RATE_HZ:g} Hz or more"
    return ""


class FatigueTracker:
    """Call `hear` with each filtered block, and then `gain` for each decision in that block, in order.

    Each activity has a baseline of its own, since another gesture has another spectrum.
    """

    def __init__(self, info: SignalInfo, parameters: FatigueParameters = COMPENSATED) -> None:
        self._unmeasurable, self._compensate = why_unmeasurable(info), parameters.compensate_fatigue
        self._continuity, self._rate = Continuity(info.rate), info.rate
        self._taper = np.hanning(round(_SEGMENT_S * info.rate))[:, None]
        self._taper /= np.sqrt(len(self._taper) * np.square(self._taper).sum() / 2)  # So that bins sum to the power.
        self._bin_hz = info.rate / len(self._taper)
        self._bins = round(EMG_BAND_HZ[1] / self._bin_hz)
        self._samples: Array = np.empty((0, len(info.channels)))
        self._taken = self._segment_rows = 0
        self._segment: list[Array] = []
        self._activity = ""
        self._noise: Array | None = None
        self._noise_power = math.inf
        self.trends: dict[str, Trend] = {}

    @property
    def alarm(self) -> bool:
        return any(trend.alarm for trend in self.trends.values())

    def hear(self, filtered: Block) -> None:
        if self._unmeasurable or not len(filtered.samples):
            return
        self._take_until(len(self._samples))
        if self._continuity.broken_by(filtered):
            self._segment, self._segment_rows = [], 0
        self._samples, self._taken = filtered.samples, 0

    def gain(self, row: int, activity: str) -> float:
        """Return the factor for effort, at most 1. `activity` names the contraction at `row`, and is empty at rest."""
        if self._unmeasurable:
            return 1.0
        self._take_until(row + 1)
        if activity != self._activity:
            self._activity, self._segment, self._segment_rows = activity, [], 0
        elif self._segment_rows >= len(self._taper):
            self._measure(np.concatenate(self._segment)[-len(self._taper) :], self._segment_rows / self._rate)
            self._segment, self._segment_rows = [], 0
        trend = self.trends.get(activity)
        return trend.gain if trend and self._compensate else 1.0

    def report(self) -> dict[str, object]:
        """Describe the most tired activity, for diagnostics."""
        if self._unmeasurable:
            return {"fatigue": f"unmeasurable: {self._unmeasurable}"}
        measured = {name: trend for name, trend in self.trends.items() if trend.has_baseline}
        if not measured:
            return {"fatigue": "taking the baseline"}
        name, trend = max(measured.items(), key=lambda item: (item[1].alarm, item[1].fall))
        return {
            "fatigue": "tired" if trend.alarm else "fresh",
            "fatigue_of": name,
            "median_frequency_hz": round(trend.baseline_hz * (1 - trend.fall), 1),
            "baseline_frequency_hz": round(trend.baseline_hz, 1),
            "amplitude_ratio": round(trend.amplitude_ratio, 2),
            "fatigue_gain": round(trend.gain if self._compensate else 1.0, 2),
        }

    def _take_until(self, stop: int) -> None:
        if stop > self._taken:
            self._segment.append(self._samples[self._taken : stop])
            self._segment_rows += stop - self._taken
            self._taken = stop

    def _measure(self, segment: Array, duration_s: float) -> None:
        if not np.isfinite(segment).all():
            return
        if not self._activity:
            self._rest(segment, duration_s)
            return
        spectrum = self._spectrum(segment)
        if self._noise is not None:
            if spectrum.sum() < _LEAST_POWER_OVER_NOISE * self._noise.sum():
                return
            # Noise lifts a weak contraction's median, so that a harder one would look like a fall.
            spectrum = spectrum - self._noise
        cumulative = spectrum.cumsum(axis=0)
        powers = cumulative[-1].clip(0)
        if powers.any():
            self.trends.setdefault(self._activity, Trend()).add(self._medians_hz(cumulative), powers, duration_s)

    def _rest(self, segment: Array, duration_s: float) -> None:
        for trend in self.trends.values():
            trend.recover(duration_s)
        # Only the quietest rest is noise: activity that the decoder rejects is called rest too.
        self._noise_power *= _NOISE_CREEP
        if 0 < (power := float(np.square(segment, dtype=float).sum())) < self._noise_power:
            self._noise, self._noise_power = self._spectrum(segment), power

    def _spectrum(self, segment: Array) -> Array:
        """Return power shaped (bins, channels)."""
        return np.square(np.abs(np.fft.rfft(segment * self._taper, axis=0)[: self._bins]))

    def _medians_hz(self, cumulative: Array) -> Array:
        half, channels = cumulative[-1] / 2, np.arange(cumulative.shape[1])
        past = (cumulative >= half).argmax(axis=0).clip(1)
        below, above = cumulative[past - 1, channels], cumulative[past, channels]
        within = np.divide(half - below, above - below, out=np.zeros(len(half)), where=above > below)
        return np.asarray((past - 0.5 + within.clip(0, 1)) * self._bin_hz)
