"""A rider's calibration for gestures: all that decoding them needs."""

import re
from dataclasses import dataclass

from myodrive.decoding.discriminant import Discriminant
from myodrive.decoding.effort import EffortScale
from myodrive.decoding.models.model import GestureModel
from myodrive.decoding.sensor import SensorProfile
from myodrive.errors import InputError

MAX_CLASSES = 32
# No spreadsheet, shell or page can take such a name for anything but text.
_CLASS_NAME = re.compile(r"\w[\w .+/-]{0,39}")


def check_class_names(classes: tuple[str, ...]) -> None:
    if len(classes) > MAX_CLASSES:
        raise InputError(f"there are {len(classes)} different labels, and {MAX_CLASSES} is the most; check the labels")
    for name in classes:
        if not _CLASS_NAME.fullmatch(name):
            raise InputError(
                f"'{name[:50]}' cannot name a gesture; start with a letter or digit, "
                "and use up to 40 of those, spaces and _ . + / -"
            )


@dataclass(frozen=True)
class Profile(SensorProfile):
    window: int  # In samples, as is the hop.
    hop: int
    classes: tuple[str, ...]  # Rest is first.
    discriminant: Discriminant
    effort: EffortScale
    model: GestureModel | None = None  # If there is one it makes the guess, and the discriminant only rejects.
