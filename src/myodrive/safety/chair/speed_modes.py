"""Indoors, normal and outdoors: how much speed an effort gives, and the sequences that choose among them."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.gestures import AUTO, DirectionParameters
from myodrive.parameters import parameter
from myodrive.safety.sequences import Phrase, SequenceParameters, resolve

# No mode passes the supervisor's limits. Outdoors, a comfortable effort reaches them.
GAINS = {"indoors": 0.5, "normal": 1.0, "outdoors": 1.5}


@dataclass(frozen=True)
class SpeedModeParameters(DirectionParameters, SequenceParameters):
    speed_mode: str = parameter(
        "normal", "The mode to start in. Indoors halves the speed, and outdoors adds half.", choices=tuple(GAINS)
    )
    faster_sequence: tuple[str, ...] = parameter(
        (AUTO,),
        "The gestures that choose the next faster mode while parked, or `[none]`. `[auto]` is right, left, right; "
        "with one muscle it is hold, hold, tap, and with two left, left, right.",
    )
    slower_sequence: tuple[str, ...] = parameter(
        (AUTO,),
        "The same for the next slower mode. `[auto]` is left, right, left; "
        "with one muscle it is hold, tap, tap, and with two left, right, right.",
    )

    def speed_sequences(self, classes: Sequence[str]) -> dict[Phrase, int]:
        """Return each with the number of modes by which it moves."""
        ways = {} if self.muscles(classes) else self.gestures(classes)
        if "left" in ways and "right" in ways:
            left, right = ways["left"], ways["right"]
            faster, slower = (right, left, right), (left, right, left)
        else:
            first, second = self.signs(classes)
            faster, slower = (first, first, second), (first, second, second)
        return {
            resolve(self.faster_sequence, faster, classes, "faster_sequence"): 1,
            resolve(self.slower_sequence, slower, classes, "slower_sequence"): -1,
        }


def shifted(mode: str, by: int) -> str:
    modes = [*GAINS]
    return modes[min(max(modes.index(mode) + by, 0), len(modes) - 1)]
