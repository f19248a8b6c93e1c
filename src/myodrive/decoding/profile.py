"""A rider's calibration: all that decoding needs."""

import re
from dataclasses import dataclass

from myodrive.decoding.discriminant import Discriminant
from myodrive.decoding.effort import EffortScale
from myodrive.decoding.models.model import GestureModel
from myodrive.errors import InputError
from myodrive.signal.filters import FilterDesign
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.quality import SignalLimits
from myodrive.signal.stream import SignalInfo

MAX_CLASSES = 32
_RATE_TOLERANCE = 0.02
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


def same_signal(calibrated: SignalInfo, other: SignalInfo) -> bool:
    """Channels are matched by position: programs name them differently, but the same names must keep their order."""
    units = {
        info.unit.casefold().replace("\N{GREEK SMALL LETTER MU}", "u") for info in (calibrated, other) if info.unit
    }
    return (
        len(other.channels) == len(calibrated.channels)
        and not _other_channels(calibrated.channels, other.channels)
        and abs(other.rate / calibrated.rate - 1) <= _RATE_TOLERANCE
        and other.signal == calibrated.signal
        and len(units) <= 1
    )


def _other_channels(calibrated: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Numbered names (emg1, Channel 0) say only where a channel stands. Any others must agree."""

    def numbered(names: tuple[str, ...]) -> bool:
        numbers = [int(match[0]) for name in names if (match := re.search(r"\d+$", name))]
        return len(numbers) == len(names) and numbers in (list(range(len(names))), list(range(1, len(names) + 1)))

    same_names = [name.lower() for name in calibrated] == [name.lower() for name in other]
    return not (same_names or (numbered(calibrated) and numbered(other)))


@dataclass(frozen=True)
class SensorProfile:
    """What a profile of any task knows about its sensor."""

    info: SignalInfo
    filters: FilterDesign
    limits: SignalLimits

    def preprocessor(self) -> Preprocessor:
        return Preprocessor(self.info, self.filters, self.limits)

    def check_fits(self, info: SignalInfo, source: str) -> None:
        if not same_signal(self.info, info):
            raise InputError(f"the profile is for {self.info}, but {source} has {info}; calibrate with this sensor")


@dataclass(frozen=True)
class Profile(SensorProfile):
    window: int  # In samples, as is the hop.
    hop: int
    classes: tuple[str, ...]  # Rest is first.
    discriminant: Discriminant
    effort: EffortScale
    model: GestureModel | None = None  # If there is one it makes the guess, and the discriminant only rejects.
