"""Signals and profiles that many tests share."""

import os
from functools import cache
from pathlib import Path

import pytest

from myodrive.decoding.calibration import calibrate
from myodrive.decoding.profile import Profile
from myodrive.devices.synthetic import synthetic_recording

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
