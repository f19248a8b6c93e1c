"""A gesture profile on disk."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from myodrive.decoding.archive import read_archive, taken_from, under, write_archive
from myodrive.decoding.discriminant import Discriminant
from myodrive.decoding.effort import EffortScale
from myodrive.decoding.judge import Judge
from myodrive.decoding.models.catalogue import load_model
from myodrive.decoding.profile import Profile, check_class_names
from myodrive.signal.filters import MAINS_HZ, FilterDesign
from myodrive.signal.quality import SignalLimits
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array, SignalInfo


def save_profile(profile: Profile, path: Path) -> None:
    fields = asdict(profile.discriminant)
    discriminant = {name: fields.pop(name) for name in ("means", "covariances", "drift")}
    settings, weights = profile.model.stored() if profile.model else ({}, {})
    header = {
        "task": "gesture",
        "signal": asdict(profile.info),
        "filters": asdict(profile.filters),
        "window": profile.window,
        "hop": profile.hop,
        "classes": profile.classes,
        "discriminant": fields,
        "model": profile.model and {"name": profile.model.name, "settings": settings},
    }
    arrays = under("limits", asdict(profile.limits)) | under("discriminant", discriminant) | under("model", weights)
    write_archive(path, header, arrays | {"effort_patterns": profile.effort.patterns})


def load_profile(path: str | Path) -> Profile:
    return read_archive(path, _assemble)


def _assemble(header: dict[str, Any], arrays: dict[str, Array]) -> Profile:
    filters, model = header["filters"], header["model"]
    profile = Profile(
        info=SignalInfo.from_json(json.dumps(header["signal"])),
        filters=FilterDesign(filters["mains_hz"], filters["band_hz"] and tuple(filters["band_hz"])),
        limits=SignalLimits(**taken_from("limits", arrays)),
        window=int(header["window"]),
        hop=int(header["hop"]),
        classes=tuple(header["classes"]),
        discriminant=Discriminant(**header["discriminant"], **taken_from("discriminant", arrays)),
        effort=EffortScale(arrays["effort_patterns"]),
        model=model and load_model(model["name"], model["settings"], taken_from("model", arrays)),
    )
    with np.errstate(invalid="raise", divide="raise"):
        _try_out(profile)
    return profile


def _try_out(profile: Profile) -> None:
    """Use the profile on one window, so that a damaged one fails here and not on a moving chair."""
    check_class_names(profile.classes)
    classes, channels, default = len(profile.classes), len(profile.info.channels), profile.discriminant
    longest = max(profile.window, profile.model.window if profile.model else 0)
    if not (
        1 <= profile.hop < profile.window
        and longest <= 2 * profile.info.rate
        and profile.filters.mains_hz in MAINS_HZ
        and profile.classes[0] == REST_NAME
        and 1 < len(set(profile.classes)) == classes <= len(default.means) == len(default.covariances)
        and default.channels == channels
        and 0 < default.drift_scale <= 1
        and profile.effort.patterns.shape == (classes, channels)
        and profile.limits.fits(channels)
        and np.isfinite(profile.effort.patterns).all()
    ):
        raise ValueError("settings")
    profile.filters.sections(profile.info.rate)
    silence = np.zeros((1, channels, longest))
    (evidence,) = Judge(default, classes, 1, adapt=False).weigh(default.describe(silence))
    if not np.isfinite(evidence[:4]).all():
        raise ValueError("arrays")
    if profile.model and profile.model.probabilities(silence[..., : profile.model.window]).shape != (1, classes):
        raise ValueError("model")
