"""A synthetic limb whose muscles' activity leads its angle."""

from functools import cache

import numpy as np
from scipy import signal as dsp

from myodrive.decoding.joint.calibration import calibrate_joint
from myodrive.signal.recording import Recording
from myodrive.signal.stream import SignalInfo

REST_DEG, TOP_DEG = 10.0, 110.0
_LEAD_S = 0.2


def lifts(times, seed=0):
    """Return how far the limb is raised, from 0 to 1: lifts of uneven pace, each held and followed by a rest."""
    spans_s = np.random.default_rng(seed).uniform(0.7, 1.5, 4 * int(times[-1] / 2 + 1))
    return np.interp(times, np.cumsum(spans_s), np.resize([0, 1, 1, 0], len(spans_s)))


def moving(raised=lifts, duration_s=16, seed=0, signal="envelope", muscles=2, tiring=0.0):
    """The first muscle lifts, and any others idle. `tiring` is the share by which its spectrum falls by the end."""
    rate, random = 1000 if signal == "raw" else 100, np.random.default_rng(seed)
    times = np.arange(round(duration_s * rate)) / rate
    levels = np.full((len(times), muscles), 0.03)
    levels[:, 0] += raised(times, seed)
    noise = random.standard_normal(levels.shape)
    if signal == "raw":
        fatigue = tiring * np.clip(3 * times / duration_s - 1, 0, 1)
        muscle = dsp.sosfilt(dsp.butter(2, (50, 160), "bandpass", fs=rate, output="sos"), noise, axis=0)
        slowed = np.cumsum(1 - fatigue)
        samples = np.column_stack([np.interp(slowed, np.arange(len(times)), each) for each in muscle.T])
        samples *= levels * (1 + 2 * fatigue[:, None])
    else:
        samples = levels * np.exp(0.15 * noise)
    angles = REST_DEG + (TOP_DEG - REST_DEG) * raised(times - _LEAD_S, seed)
    info = SignalInfo(rate, tuple(f"emg{n + 1}" for n in range(muscles)), signal=signal)
    return Recording("limb", info, times, samples, np.full(len(times), "", object), angles)


@cache
def joint_profile(model="proportional", signal="envelope", muscles=2):
    return calibrate_joint([moving(signal=signal, muscles=muscles)], model).profile
