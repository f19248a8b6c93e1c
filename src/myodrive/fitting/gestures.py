"""Which gestures suit a signal."""

from collections.abc import Sequence

from myodrive.decoding.gesture.profile import check_class_names
from myodrive.devices.synthetic import ANATOMIES
from myodrive.errors import InputError
from myodrive.gestures import curves_of
from myodrive.recordings.opened import tidy_label
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import SignalInfo
from myodrive.tasks.sound.gesture_words import TALKING
from myodrive.tasks.sound.gesture_words import words_for as words_for

_ARM_CHORES, _FACE_CHORES = ("pronation", "supination", "ulnar", "typing", "cup"), (TALKING, "chewing")
GESTURE_SETS = {placement: tuple(anatomy.patterns) for placement, anatomy in ANATOMIES.items()}


def is_synthetic(info: SignalInfo) -> bool:
    return info.device.startswith("synthetic ")


def suited_gestures(info: SignalInfo) -> tuple[str, ...]:
    """A signal does not say where its electrodes sit, so this is a guess from their number."""
    for placement, anatomy in ANATOMIES.items():
        if anatomy.info.device == info.device:
            return GESTURE_SETS[placement]
    if info.grid.endswith("13x5"):
        return GESTURE_SETS["thumb_grid"]
    if len(info.channels) == 1:
        return GESTURE_SETS["one_muscle"]
    if len(info.channels) > 3:
        return GESTURE_SETS["armband"]
    return GESTURE_SETS["face" if info.signal == "raw" else "two_muscles"]


def with_curves(gestures: Sequence[str]) -> tuple[str, ...]:
    """Add forward with left, and forward with right."""
    if not (curves := curves_of(gestures)):
        raise InputError("curves need the usual gestures for forward, left and right; use another protocol")
    return (*gestures, *(name for name in curves if name not in gestures))


def suited_chores(info: SignalInfo) -> tuple[str, ...]:
    """Return what must not drive. `radial` is not among it, since many profiles reverse with that."""
    if len(info.channels) > 3:
        return _ARM_CHORES
    # One or two muscles may be anywhere on the body.
    return _FACE_CHORES if suited_gestures(info) == GESTURE_SETS["face"] else (*_FACE_CHORES, "typing", "cup")


def checked_gestures(names: Sequence[str]) -> tuple[str, ...]:
    """Return the gestures without rest, which every protocol adds. A bad name must fail before the rider's work."""
    gestures = tuple(name for name in map(str.strip, names) if name.casefold() != REST_NAME)
    if not gestures:
        raise InputError("rest is the only gesture; name at least one other")
    check_class_names((REST_NAME, *gestures))
    for name in gestures:
        if gestures.count(name) > 1:
            raise InputError(f"the gesture '{name}' is named twice; name each once")
        if tidy_label(name) != name:
            raise InputError(f"'{name}' would be read back as '{tidy_label(name)}'; give the gesture another name")
    return gestures
