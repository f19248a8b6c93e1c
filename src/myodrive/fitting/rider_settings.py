"""A rider's settings, kept as a standard config. Whatever else somebody has put in that file stays there."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from myodrive.control.mapping import MappingParameters
from myodrive.decoding.any_profile import load_any_profile
from myodrive.decoding.blink.profile import load_blink_profile
from myodrive.decoding.gesture.profile import Profile
from myodrive.errors import InputError, suggest
from myodrive.files import atomic_write
from myodrive.fitting.folder import explained, inside
from myodrive.graph.config import Config, load_config, plain

PROFILE_KEYS = ("profile", "blink_profile")
_MAPPING_KEYS = ("forward", "backward", "left", "right", "steering", "steering_gestures")
KEYS = (*PROFILE_KEYS, *_MAPPING_KEYS, "max_speed_mps", "max_reverse_mps", "max_turn_radps")
_PROFILES = "profiles"


def read(path: Path) -> dict[str, Any]:
    """Profiles are given by their names in the folder beside the file."""
    values = plain(_load(path).shared)
    for key in PROFILE_KEYS:
        values[key] = str(values.get(key, "")).removeprefix(f"{_PROFILES}/")
    return {key: values[key] for key in KEYS if values.get(key, "") != ""}


def save(path: Path, changes: Mapping[str, Any]) -> None:
    """None unsets. A damaged file is never written over, as it may hold a speed limit."""
    config = _load(path)
    for key, value in changes.items():
        if key not in KEYS:
            raise InputError(f"a rider has no setting '{key}'; {suggest(str(key), KEYS)}")
        if value is None:
            config.shared.pop(key, None)
        elif key in PROFILE_KEYS:
            (load_blink_profile if key == "blink_profile" else load_any_profile)(_profile_path(path, str(value)))
            config.override({key: f"{_PROFILES}/{value}"})
        else:
            config.override({key: value})
    if changes.keys() & {"profile", *_MAPPING_KEYS} and (name := config.shared.get("profile")):
        profile = load_any_profile(_profile_path(path, str(name).removeprefix(f"{_PROFILES}/")))
        if isinstance(profile, Profile):
            MappingParameters.pick(config.shared).patterns(profile.classes)
    with atomic_write(path) as scratch:
        scratch.write_text(config.to_yaml(), encoding="utf-8")


def adopt(path: Path, profile: Path, task: str) -> list[str]:
    """Make a new profile the rider's own, and return what the rider should know about that."""
    change = {"blink_profile" if task == "blink" else "profile": profile.name}
    try:
        _load(path)
    except InputError as error:
        return [f"The profile is kept, but is not in use: {error}."]
    try:
        save(path, change)
    except InputError:
        save(path, dict.fromkeys(_MAPPING_KEYS) | change)
        return ["The gesture mapping did not suit these gestures, and is back to its defaults."]
    return []


def _profile_path(settings: Path, name: str) -> Path:
    return inside(settings.parent, _PROFILES, name)


def _load(path: Path) -> Config:
    with explained(path):
        config = load_config(str(path)) if path.exists() else Config()
    # Loading makes the paths beside a config absolute. They stay relative here, so that the folder can be moved.
    for values in (config.shared, *config.sections.values()):
        for key, value in values.items():
            if isinstance(value, str):
                values[key] = value.removeprefix(f"{path.parent}/")
    return config
