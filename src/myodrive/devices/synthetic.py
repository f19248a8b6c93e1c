"""Seeded EMG that behaves like the real thing: band-limited, with cross-talk, wavering effort, ramps and hum."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from myodrive.gestures import curves_of, parts_of
from myodrive.signal.filters import EMG_BAND_HZ, FilterDesign, coefficients, in_place_filter
from myodrive.signal.grids import electrode_places
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import Array, SignalInfo

_FULL_EFFORT_UV, _NOISE_UV, _HUM_UV, _OFFSET_UV = 300.0, 4.0, 15.0, 500.0
_MAINS_HZ = 50.0
_ONSET_S = 0.04  # The time constant with which a muscle follows its owner's will.
_WAVER_S, _WAVER = 0.5, 0.12
_USUAL_EFFORT, _EFFORT_SPREAD = 0.6, 0.15
# An envelope sensor rectifies, smooths and amplifies, and a 10-bit converter reads it.
_ENVELOPE_S, _COUNTS_PER_UV, _BASELINE_COUNTS, _NOISE_COUNTS, _FULL_SCALE_COUNTS = 0.045, 5.0, 30.0, 2.0, 1023


@dataclass(frozen=True)
class Anatomy:
    info: SignalInfo
    pickup: Array  # (muscles, channels): how strongly each electrode hears each muscle
    patterns: dict[str, tuple[float, ...]]  # How hard each gesture works each muscle
    hold_s: float = 3.0  # For how long a calibration holds each.


def _forearm() -> Anatomy:
    electrodes, muscles = np.arange(8), np.array([0.3, 1.6, 3.0, 4.4, 5.5, 6.8])
    around = np.abs((electrodes - muscles[:, None] + 4) % 8 - 4)
    return Anatomy(
        SignalInfo(200, tuple(f"emg{n}" for n in range(1, 9)), "uV", device="synthetic armband"),
        np.exp(-around / 0.9),
        {
            "fist": (0.7, 0.9, 0.5, 0.5, 0.3, 0.4),
            "open": (0.1, 0.1, 0.5, 0.4, 1.0, 0.3),
            "flexion": (1.0, 0.5, 0.1, 0.05, 0.05, 0.2),
            "extension": (0.05, 0.05, 0.2, 1.0, 0.5, 0.8),
        },
    )


def _face() -> Anatomy:
    # A smile works two muscles, one under each electrode. Both electrodes hear the one brow, and so agree.
    return Anatomy(
        SignalInfo(250, ("left", "right"), "uV", device="synthetic face"),
        np.array([[1.0, 0.08], [0.08, 1.0], [0.5, 0.5]]),
        {
            "smile": (0.9, 0.9, 0.05),
            "eyebrows": (0.04, 0.04, 1.0),
            "lip_left": (1.0, 0.08, 0.02),
            "lip_right": (0.08, 1.0, 0.02),
        },
    )


def _one_muscle() -> Anatomy:
    info = SignalInfo(200, ("muscle",), "counts", "envelope", "synthetic envelope sensor")
    return Anatomy(info, np.array([[1.0]]), {"clench": (1.0,)})


def _two_muscles() -> Anatomy:
    return Anatomy(
        SignalInfo(250, ("left", "right"), "uV", device="synthetic shoulders"),
        np.array([[1.0, 0.05], [0.05, 1.0]]),
        {"shrug_left": (1.0, 0.1), "shrug_right": (0.1, 1.0)},
    )


def _thumb_grid() -> Anatomy:
    """A pad on each side of the forearm. Rest is the relaxed thumb at 0 degrees; any other angle takes some tone."""
    info = SignalInfo(500, tuple(f"emg{n}" for n in range(1, 129)), "uV", device="synthetic grid", grid="2x13x5")
    # The thumb's long flexor and a finger flexor lie under the first pad, its abductor and extensors under the second.
    muscles = [(0, 8, 1), (0, 3, 3.5), (1, 3, 1), (1, 7, 3.5), (1, 10.5, 1)]  # Pad, row and column.
    places, pickup = electrode_places("13x5", 64), np.full((len(muscles), 2, 64), 0.03)
    for index, (pad, *middle) in enumerate(muscles):
        pickup[index, pad] += 1 / (1 + np.square((places - middle) / (3.5, 2.0)).sum(axis=1))
    patterns: dict[str, tuple[float, ...]] = {
        "press_0": (1.0, 0.5, 0.1, 0.1, 0.1),
        "press_30": (0.9, 0.2, 0.7, 0.15, 0.1),
        "press_60": (0.6, 0.15, 0.5, 0.9, 0.15),
        "press_90": (0.3, 0.15, 0.3, 0.5, 1.0),
        "relax_30": (0.02, 0.02, 0.2, 0.03, 0.02),
        "relax_60": (0.02, 0.02, 0.1, 0.22, 0.04),
        "relax_90": (0.02, 0.02, 0.06, 0.1, 0.25),
    }
    return Anatomy(info, pickup.reshape(len(muscles), -1), patterns, hold_s=1.5)


ANATOMIES = {
    "armband": _forearm(),
    "face": _face(),
    "one_muscle": _one_muscle(),
    "two_muscles": _two_muscles(),
    "thumb_grid": _thumb_grid(),
}


class _Filter:
    def __init__(self, sections: Array, width: int) -> None:
        self._sections, self._state = sections, np.zeros((width, len(sections), 2))
        self._run = in_place_filter()

    @classmethod
    def smoothing(cls, time_constant: float, width: int) -> "_Filter":
        """`time_constant` is in samples."""
        keep = np.exp(-1 / time_constant)
        return cls(np.array([[1 - keep, 0, 0, 1, -keep, 0]]), width)

    def __call__(self, samples: Array) -> Array:
        self._run(self._sections, by_channel := np.array(samples.T, float, order="C"), self._state)
        return by_channel.T


class SyntheticMuscles:
    """The same seed and the same gestures give the same samples, however many are asked for at a time."""

    def __init__(self, placement: str, seed: int) -> None:
        self._anatomy = ANATOMIES[placement]
        self.info = self._anatomy.info
        self.gestures = (REST_NAME, *self._anatomy.patterns, *curves_of([*self._anatomy.patterns]))
        self._noise, self._will = (np.random.default_rng([seed, stream]) for stream in range(2))
        muscles, channels = self._anatomy.pickup.shape
        rate = self.info.rate
        self.design = FilterDesign(2 * EMG_BAND_HZ[1], (25, min(150, 0.45 * rate)))  # With no notch in its band.
        self._onset = _Filter.smoothing(_ONSET_S * rate, muscles)
        self._waver = _Filter.smoothing(_WAVER_S * rate, muscles)
        self._envelope = _Filter.smoothing(_ENVELOPE_S * rate, channels)
        self._hum = _HUM_UV * self._will.uniform(0.5, 1, channels)
        self._offset = _OFFSET_UV * self._will.uniform(-1, 1, channels)
        self._gesture, self._drive = REST_NAME, np.zeros(muscles)
        self._emitted = 0

    @cached_property
    def _band(self) -> _Filter:
        """Late, as designing it takes a second, and checking a config emits nothing."""
        return _Filter(coefficients(self.design, self.info.rate)[0], len(self._anatomy.pickup))

    def emit(self, gesture: str, rows: int) -> Array:
        muscles, channels = self._anatomy.pickup.shape
        if gesture != self._gesture:
            effort = _USUAL_EFFORT * np.exp(_EFFORT_SPREAD * self._will.standard_normal())
            patterns = [self._anatomy.patterns.get(part, [0] * muscles) for part in parts_of(gesture)]
            self._gesture, self._drive = gesture, effort * np.sum(patterns, axis=0) / np.sqrt(len(patterns))
        noise = self._noise.standard_normal((rows, 2 * muscles + channels))
        firing, wavering, sensor = np.split(noise, [muscles, 2 * muscles], axis=1)
        waver = np.exp(_WAVER * np.sqrt(2 * _WAVER_S * self.info.rate) * self._waver(wavering))
        activity = self._onset(np.tile(self._drive, (rows, 1))) * waver * self._band(firing)
        times = (self._emitted + np.arange(rows)) / self.info.rate
        self._emitted += rows
        hum = np.sin(2 * np.pi * _MAINS_HZ * times + 0.5)[:, None] * self._hum
        microvolts = _FULL_EFFORT_UV * activity @ self._anatomy.pickup + _NOISE_UV * sensor + hum
        if self.info.signal == "raw":
            return microvolts + self._offset
        counts = _BASELINE_COUNTS + _COUNTS_PER_UV * self._envelope(np.abs(microvolts)) + _NOISE_COUNTS * sensor
        return np.clip(np.round(counts), 0, _FULL_SCALE_COUNTS)


def synthetic_recording(placement: str, seed: int, repetitions: int = 4, hold_s: float | None = None) -> Recording:
    """Return a labelled sitting in which each gesture is held in turn, with rest between."""
    muscles = SyntheticMuscles(placement, seed)
    rows = round((hold_s or ANATOMIES[placement].hold_s) * muscles.info.rate)
    cues = [cue for gesture in ANATOMIES[placement].patterns for cue in (REST_NAME, gesture)] * repetitions
    samples = np.concatenate([muscles.emit(cue, rows) for cue in cues])
    times = np.arange(len(samples)) / muscles.info.rate
    return Recording(f"synthetic {placement}", muscles.info, times, samples, np.repeat(np.array(cues, object), rows))
