"""A gesture profile on disk, and loading a profile whose task is not known."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from myodrive.decoding.archive import taken_from, under
from myodrive.decoding.discriminant import Discriminant
from myodrive.decoding.effort import EffortScale
from myodrive.decoding.joint.profile_file import assemble_joint_profile
from myodrive.decoding.judge import Judge
from myodrive.decoding.models.catalogue import load_model
from myodrive.decoding.profile import Profile, check_class_names
from myodrive.decoding.push.profile_file import assemble_push_profile
from myodrive.decoding.sensor import SensorProfile
from myodrive.decoding.sensor_file import read_profile, stored_sensor, write_profile
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array


def save_profile(profile: Profile, path: Path) -> None:
    fields = asdict(profile.discriminant)
    discriminant = {name: fields.pop(name) for name in ("means", "covariances", "drift")}
    settings, weights = profile.model.stored() if profile.model else ({}, {})
    header = {
        "window": profile.window,
        "hop": profile.hop,
        "classes": profile.classes,
        "discriminant": fields,
        "model": profile.model and {"name": profile.model.name, "settings": settings},
    }
    arrays = under("discriminant", discriminant) | under("model", weights)
    write_profile(path, "gesture", profile, header, arrays | {"effort_patterns": profile.effort.patterns})


def load_profile(path: str | Path) -> Profile:
    return read_profile(path, {"gesture": _assemble})


def load_any_profile(path: str | Path) -> SensorProfile:
    return read_profile(path, {"gesture": _assemble, "push": assemble_push_profile, "joint": assemble_joint_profile})


def _assemble(header: dict[str, Any], arrays: dict[str, Array]) -> Profile:
    model = header["model"]
    profile = Profile(
        *stored_sensor(header, arrays),
        window=int(header["window"]),
        hop=int(header["hop"]),
        classes=tuple(header["classes"]),
        discriminant=Discriminant(**(header["discriminant"] | taken_from("discriminant", arrays))),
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
        and profile.classes[0] == REST_NAME
        and 1 < len(set(profile.classes)) == classes <= len(default.means) == len(default.covariances)
        and default.channels == channels
        and 0 < default.drift_scale <= 1
        and profile.effort.patterns.shape == (classes, channels)
        and np.isfinite(profile.effort.patterns).all()
    ):
        raise ValueError("settings")
    silence = np.zeros((1, channels, longest))
    (evidence,) = Judge(default, classes, 1, adapt=False).weigh(default.describe(silence))
    if not np.isfinite(evidence[:4]).all():
        raise ValueError("arrays")
    if profile.model and profile.model.probabilities(silence[..., : profile.model.window]).shape != (1, classes):
        raise ValueError("model")
