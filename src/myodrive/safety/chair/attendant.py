"""An attendant's joystick, which overrides the rider while its button is held."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.parameters import parameter
from myodrive.safety.chair.velocity import STILL, SpeedLimits, Velocity
from myodrive.safety.watchdog import Watchdog

DEAD_BAND = 0.1  # A stick that is let go does not return exactly to its centre.


@dataclass(frozen=True)
class JoystickParameters(SpeedLimits):
    attendant_button: int = parameter(0, "The button that an attendant holds to take over.", within=(0, 31))
    attendant_speed_axis: int = parameter(1, "The attendant's axis that is positive forward.", within=(0, 15))
    attendant_turn_axis: int = parameter(0, "The attendant's axis that is positive to the left.", within=(0, 15))

    def stick(self, axes: Sequence[float], buttons: Sequence[int]) -> Velocity | None:
        """Return what a Joy asks for, or nothing while its button is up. An axis that makes no sense gives NaN."""
        if self.attendant_button >= len(buttons) or not buttons[self.attendant_button]:
            return None
        speed, turn = _deflection(axes, self.attendant_speed_axis), _deflection(axes, self.attendant_turn_axis)
        return Velocity(speed * (self.max_speed_mps if speed > 0 else self.reverse_mps), turn * self.max_turn_radps)


def _deflection(axes: Sequence[float], index: int) -> float:
    if index >= len(axes) or not abs(axes[index]) <= 1:
        return math.nan
    return math.copysign(max(abs(axes[index]) - DEAD_BAND, 0) / (1 - DEAD_BAND), axes[index])


class Attendant:
    """At the start and after a stop, the stick counts only once it has been centred or its button let go."""

    def __init__(self, timeout_s: float) -> None:
        self._watchdog = Watchdog(timeout_s)
        self.in_control = False
        self.distrust()

    def hear(self, now_s: float, stick: Velocity | None) -> None:
        self._watchdog.feed(now_s)
        self.in_control = stick is not None
        self._trusted |= stick in (None, STILL)
        self.request = stick if stick is not None and self._trusted else STILL

    def distrust(self) -> None:
        self._trusted, self.request = False, STILL

    def lost(self, now_s: float) -> bool:
        return self.in_control and self._watchdog.starved(now_s)
