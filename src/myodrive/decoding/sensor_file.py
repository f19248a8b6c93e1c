"""What every profile's file holds: its task, and what it knows about its sensor."""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from myodrive.decoding.archive import read_archive, taken_from, under, write_archive
from myodrive.decoding.sensor import SensorProfile
from myodrive.errors import InputError
from myodrive.signal.filters import MAINS_HZ, FilterDesign
from myodrive.signal.quality import SignalLimits
from myodrive.signal.stream import Array, SignalInfo

TASKS = ("gesture", "push", "joint", "blink")
T = TypeVar("T")


def write_profile(
    path: Path, task: str, profile: SensorProfile, header: dict[str, Any], arrays: dict[str, Array]
) -> None:
    sensor = {"task": task, "signal": asdict(profile.info), "filters": asdict(profile.filters)}
    write_archive(path, sensor | header, under("limits", asdict(profile.limits)) | arrays)


def read_profile(path: str | Path, assemblers: Mapping[str, Callable[[dict[str, Any], dict[str, Array]], T]]) -> T:
    """Assemble the profile as its task asks, and refuse a task that is not among `assemblers`."""

    def assemble(header: dict[str, Any], arrays: dict[str, Array]) -> T:
        if header["task"] not in assemblers:
            wanted = " or ".join(assemblers)
            raise InputError(
                f"'{path}' is a {header['task']!s:.20} profile, but a {wanted} profile is needed here; "
                f"make one with myodrive calibrate --task {wanted}"
            )
        return assemblers[header["task"]](header, arrays)

    return read_archive(path, assemble)


def profile_task(path: str | Path) -> str:
    """Return which of `TASKS` a profile is for."""

    def task_of(header: dict[str, Any], _: dict[str, Array]) -> str:
        if header["task"] not in TASKS:
            raise InputError(f"'{path}' is for an unknown task, '{header['task']!s:.20}'; upgrade myodrive")
        return str(header["task"])

    return read_archive(path, task_of)


def stored_sensor(header: dict[str, Any], arrays: dict[str, Array]) -> tuple[SignalInfo, FilterDesign, SignalLimits]:
    """Return the fields of a `SensorProfile`, or raise ValueError if they are damaged."""
    info, stored = SignalInfo.from_json(json.dumps(header["signal"])), header["filters"]
    filters = FilterDesign(stored["mains_hz"], stored["band_hz"] and tuple(stored["band_hz"]))
    limits = SignalLimits(**taken_from("limits", arrays))
    if not (filters.mains_hz in MAINS_HZ and filters.fits(info.rate) and limits.fits(len(info.channels))):
        raise ValueError("sensor")
    return info, filters, limits
