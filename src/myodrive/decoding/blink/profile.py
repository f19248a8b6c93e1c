"""A rider's calibration for the blink stop, and its file."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from myodrive.decoding.sensor import SensorProfile
from myodrive.decoding.sensor_file import read_profile, stored_sensor, write_profile
from myodrive.errors import InputError
from myodrive.signal.stream import Array, SignalInfo

MOST_CHANNELS = 2
WITHIN_S = (0.8, 2.0)  # The limits of `within_s`.


@dataclass(frozen=True)
class BlinkProfile(SensorProfile):
    """`info` has only the forehead's channels, which are found by name in a signal that may have more."""

    heights: Array  # (channels,): a usual blink, negative where it points down.
    threshold: float  # As a share of that.
    within_s: float  # From the first blink of three to the last.

    def columns_in(self, info: SignalInfo, source: str) -> list[int]:
        if missing := [name for name in self.info.channels if name not in info.channels]:
            raise InputError(
                f"the blink profile needs the channel {missing[0]}, but {source} has {info}; "
                "turn that channel on, or calibrate the blinks with this sensor"
            )
        super().check_fits(replace(info, channels=self.info.channels), source)
        return [info.channels.index(name) for name in self.info.channels]

    def check_fits(self, info: SignalInfo, source: str) -> None:
        self.columns_in(info, source)


def save_blink_profile(profile: BlinkProfile, path: Path) -> None:
    header = {"threshold": profile.threshold, "within_s": profile.within_s}
    write_profile(path, "blink", profile, header, {"heights": profile.heights})


def load_blink_profile(path: str | Path) -> BlinkProfile:
    return read_profile(path, {"blink": _assemble})


def _assemble(header: dict[str, Any], arrays: dict[str, Array]) -> BlinkProfile:
    heights = arrays["heights"]
    profile = BlinkProfile(
        *stored_sensor(header, arrays), heights, float(header["threshold"]), float(header["within_s"])
    )
    if not (
        heights.shape == (len(profile.info.channels),)
        and heights.dtype.kind == "f"
        and (np.isfinite(heights) & (heights != 0)).all()
        and 0 < profile.threshold < 1
        and WITHIN_S[0] <= profile.within_s <= WITHIN_S[1]
    ):
        raise ValueError("blinks")
    return profile
