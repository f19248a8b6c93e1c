"""A synthetic forehead as a Cyton sees it: offset, drift, hum and noise, with blinks on top."""

from dataclasses import replace
from functools import cache

import numpy as np

from myodrive.decoding.blink.calibration import calibrate_blinks
from myodrive.signal.recording import Recording
from myodrive.signal.stream import SignalInfo

RATE_HZ, TRIAL_S, FIRST_S = 250, 3, 0.7
CALIBRATION = ("rest", "blink_1", "blink_2", "blink_3") * 3


def forehead(labels=CALIBRATION, height_uv=200, gap_s=0.4, width_s=0.3, names=("ch3",), seed=0):
    """A label that ends in a number has that many blinks. `height_uv` may be given for each channel."""
    random, times = np.random.default_rng(seed), np.arange(len(labels) * TRIAL_S * RATE_HZ) / RATE_HZ
    wave = np.zeros(len(times))
    for trial, label in enumerate(labels):
        for blink in range(int(label[-1]) if label[-1].isdigit() else 0):
            away = (times - trial * TRIAL_S - FIRST_S - blink * gap_s) / width_s
            wave += random.uniform(0.85, 1.15) * np.where(np.abs(away) < 0.5, np.cos(np.pi * away) ** 2, 0)
    background = 20_000 + 150 * np.sin(0.4 * times) + 80 * np.sin(2 * np.pi * 60 * times)
    samples = background[:, None] + wave[:, None] * height_uv + random.normal(0, 8, (len(times), len(names)))
    cues = np.repeat(np.array(labels, object), TRIAL_S * RATE_HZ)
    return Recording("forehead", SignalInfo(RATE_HZ, names, "uV"), times, samples, cues)


def on_one_board(muscles, brow, labels):
    """Return two channels of samples and a forehead as one recording."""
    info = replace(brow.info, channels=("ch1", "ch2", "ch3"))
    rows = min(len(muscles), len(brow.samples))
    return Recording("board", info, brow.times[:rows], np.c_[muscles[:rows], brow.samples[:rows]], labels[:rows])


@cache
def blink_profile():
    return calibrate_blinks([forehead()]).profile
