"""Signals and profiles that many tests share."""

import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from myodrive.decoding.gesture.calibration import calibrate
from myodrive.decoding.gesture.profile import Profile
from myodrive.devices.player import Muscles
from myodrive.devices.synthetic import ANATOMIES, SyntheticMuscles, synthetic_recording
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, Block, SignalInfo

_DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
CALIBRATION_SEED = 0


def shared_data(*parts: str) -> Path:
    """Return a path among the real recordings, whose licences keep them out of the repository."""
    path = _DATA.joinpath(*parts)
    if not path.exists():
        reason = f"needs the real recordings: {path} is missing"
        if "CI" in os.environ:  # A skip would let CI pass without having read any real signal.
            pytest.fail(reason)
        pytest.skip(reason)
    return path


@cache
def synthetic_profile(placement: str = "armband") -> Profile:
    return calibrate([synthetic_recording(placement, CALIBRATION_SEED)]).profile


def perform(muscles: Muscles, *script: tuple[str, float]) -> Array:
    """Return the EMG of each gesture held for its seconds in turn, shaped (samples, channels)."""
    return np.concatenate([muscles.emit(gesture, round(hold_s * muscles.info.rate)) for gesture, hold_s in script])


def unlabelled(info: SignalInfo, samples: Array, lost: Sequence[slice] = ()) -> Recording:
    """Return the samples as a recording, with a gap for each range of rows in `lost`."""
    kept = np.ones(len(samples), bool)
    for rows in lost:
        kept[rows] = False
    return Recording("test", info, np.flatnonzero(kept) / info.rate, samples[kept], np.full(kept.sum(), "", object))


def in_blocks(recording: Recording, rows: int) -> list[Block]:
    return [block for block, _ in recording.blocks(rows)]


def troubled_recording(placement: str = "armband") -> Recording:
    """Return gestures with a short gap, a long gap, NaN, infinity and a flat electrode among them."""
    muscles = SyntheticMuscles(placement, seed=11)
    samples = perform(muscles, *((cue, 0.7) for gesture in ANATOMIES[placement].patterns for cue in ("rest", gesture)))
    samples[371:374, 1] = np.nan
    samples[380, 0] = np.inf
    samples[900:960, 0] = 12.0
    return unlabelled(muscles.info, samples, lost=[slice(201, 204), slice(655, 702)])
