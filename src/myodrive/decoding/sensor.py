"""What a profile of any task knows about its sensor, and whether a signal is that sensor's."""

import re
from dataclasses import dataclass

from myodrive.errors import InputError
from myodrive.signal.filters import FilterDesign
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.quality import SignalLimits
from myodrive.signal.stream import SignalInfo

_RATE_TOLERANCE = 0.02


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
    info: SignalInfo
    filters: FilterDesign
    limits: SignalLimits

    def preprocessor(self) -> Preprocessor:
        return Preprocessor(self.info, self.filters, self.limits)

    def check_fits(self, info: SignalInfo, source: str) -> None:
        if not same_signal(self.info, info):
            raise InputError(f"the profile is for {self.info}, but {source} has {info}; calibrate with this sensor")
