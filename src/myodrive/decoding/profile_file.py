"""The profile on disk: a zip of `profile.json` and NumPy arrays. It holds data only."""

import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from myodrive.decoding.discriminant import Discriminant
from myodrive.decoding.effort import EffortScale
from myodrive.decoding.profile import Profile, check_class_names
from myodrive.errors import InputError
from myodrive.files import atomic_write, existing
from myodrive.signal.filters import MAINS_HZ, FilterDesign
from myodrive.signal.quality import SignalLimits
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array, SignalInfo

FORMAT_VERSION = 1
MAX_PROFILE_BYTES = 64 * 2**20
_HEADER = "profile.json"
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, OSError, EOFError),
    RuntimeError,  # zipfile's word for flags that ask for a password or an unknown method.
    *(LookupError, ValueError, TypeError, OverflowError),
)


def save_profile(profile: Profile, path: Path) -> None:
    header = {
        "format_version": FORMAT_VERSION,
        "task": "gesture",
        "signal": json.loads(profile.info.to_json()),
        "filters": {"mains_hz": profile.filters.mains_hz, "band_hz": profile.filters.band_hz},
        "window": profile.window,
        "hop": profile.hop,
        "classes": profile.classes,
        "model": {"name": "default", "features": profile.model.features, "floor": profile.model.floor},
    }
    arrays = {
        "still_low": profile.still.low,
        "still_high": profile.still.high,
        "effort_patterns": profile.effort.patterns,
        "whitening": profile.model.whitening,
        "centres": profile.model.centres,
        "typical_distance": profile.model.typical_distance,
        "effort_axis": profile.model.effort_axis,
    }
    with atomic_write(path) as scratch, zipfile.ZipFile(scratch, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(_HEADER, json.dumps(header, indent=1))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, array, allow_pickle=False)


def load_profile(path: str | Path) -> Profile:
    try:
        with zipfile.ZipFile(existing(path, "profile")) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_PROFILE_BYTES:
                raise InputError(f"'{path}' unpacks to more than 64 MB, so it is no profile; check the path")
            header = json.loads(archive.read(_HEADER))
            if header["format_version"] > FORMAT_VERSION:
                raise InputError(
                    f"profile '{path}' has format {header['format_version']}, and this myodrive reads up to "
                    f"{FORMAT_VERSION}; upgrade myodrive"
                )
            arrays = {
                name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
                for name in archive.namelist()
                if name.endswith(".npy")
            }
        return _checked(_assemble(header, arrays))
    except _DAMAGE as error:
        raise InputError(f"'{path}' is not a profile, or is damaged; make one with myodrive calibrate") from error


def _assemble(header: dict[str, Any], arrays: dict[str, Array]) -> Profile:
    filters, model = header["filters"], header["model"]
    return Profile(
        info=SignalInfo.from_json(json.dumps(header["signal"])),
        filters=FilterDesign(filters["mains_hz"], filters["band_hz"] and tuple(filters["band_hz"])),
        still=SignalLimits(arrays["still_low"], arrays["still_high"]),
        window=int(header["window"]),
        hop=int(header["hop"]),
        classes=tuple(header["classes"]),
        model=Discriminant(
            model["features"],
            model["floor"],
            *(arrays[name] for name in ("whitening", "centres", "typical_distance", "effort_axis")),
        ),
        effort=EffortScale(arrays["effort_patterns"]),
    )


def _checked(profile: Profile) -> Profile:
    """Try the profile on one window, so that a damaged one fails here and not on a moving chair."""
    check_class_names(profile.classes)
    classes, channels = len(profile.classes), len(profile.info.channels)
    if not (1 <= profile.hop < profile.window <= profile.info.rate and profile.filters.mains_hz in MAINS_HZ):
        raise ValueError("window or mains")
    profile.filters.sections(profile.info.rate)
    probabilities, strangeness = profile.model.predict(np.zeros((1, channels, profile.window)))
    if not (
        profile.classes[0] == REST_NAME
        and len(set(profile.classes)) == classes
        and probabilities.shape == (1, classes)
        and profile.model.typical_distance.shape == (classes,)
        and (np.isfinite(profile.model.typical_distance) & (profile.model.typical_distance > 0)).all()
        and profile.effort.patterns.shape == (classes, channels)
        and profile.still.low.shape == profile.still.high.shape == (channels,)
        and not np.isnan([profile.still.low, profile.still.high]).any()
        and all(np.isfinite(values).all() for values in (probabilities, strangeness, profile.effort.patterns))
    ):
        raise ValueError("arrays")
    return profile
