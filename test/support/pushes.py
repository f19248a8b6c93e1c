"""Synthetic pushes with sharp edges, so that a delay is the detector's own."""

from functools import cache

import numpy as np

from myodrive.decoding.push.calibration import calibrate_push
from myodrive.signal.recording import Recording
from myodrive.signal.stream import SignalInfo

RATE_HZ = 400
FIVE_CYCLES = (("recovery", 1, 0), *(("contact", 5, 1), ("recovery", 5, 0)) * 5)


def pushes(script=FIVE_CYCLES, muscles=2, signal="envelope", seed=0):
    """Each step is a label, its seconds, and an effort for all muscles or for each."""
    rows = [round(seconds * RATE_HZ) for _, seconds, _ in script]
    efforts = np.repeat([np.broadcast_to(effort, muscles) for *_, effort in script], rows, axis=0)
    noise = np.random.default_rng(seed).standard_normal(efforts.shape)
    samples = (0.2 + 2 * efforts) * (noise if signal == "raw" else 1 + 0.1 * noise)
    info = SignalInfo(RATE_HZ, ("biceps", "triceps")[:muscles], "V", signal)
    labels = np.repeat(np.array([label for label, *_ in script], object), rows)
    return Recording("pushes", info, np.arange(len(samples)) / RATE_HZ, samples, labels)


@cache
def push_profile(muscles=2, signal="envelope", model=None):
    return calibrate_push([pushes(muscles=muscles, signal=signal)], model).profile
