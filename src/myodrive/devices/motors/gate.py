"""Which command the motors may obey."""

import math
from collections.abc import Sequence

from myodrive.control.velocity import SpeedLimits
from myodrive.control.watchdog import Watchdog
from myodrive.devices.motors.controller import Setpoints
from myodrive.devices.motors.parameters import MotorParameters


class CommandGate:
    """Passes a command that is fresh and well formed. It starts shut, and only a command of zero opens it."""

    def __init__(self, parameters: MotorParameters, timeout_s: float) -> None:
        self._parameters, self._watchdog = parameters, Watchdog(timeout_s)
        self.zero: Setpoints = (0.0,) * len(parameters.directions)
        self.refused = 0
        self.shut()

    def shut(self) -> None:
        self.is_open, self._setpoints = False, self.zero

    def hear(self, now_s: float, command: Sequence[float]) -> None:
        """Take a Velocity in the drive mode, and otherwise a torque for each motor."""
        self._watchdog.feed(now_s)
        if len(command) != len(self.zero) or not all(map(math.isfinite, command)):
            self.refused += 1
            self.shut()
        elif self.is_open or not any(command):
            self.is_open, self._setpoints = True, self._to_setpoints(command)

    def silent(self, now_s: float) -> bool:
        return self._watchdog.starved(now_s)

    def at(self, now_s: float) -> Setpoints:
        return self.zero if self.silent(now_s) else self._setpoints

    def _to_setpoints(self, command: Sequence[float]) -> Setpoints:
        chair = self._parameters
        if chair.motor_mode != "drive":
            return tuple(_capped(torque_nm, chair.motor_torque_cap_nm) for torque_nm in command)
        forward_mps = _capped(command[0], _most_allowed("max_speed_mps"))
        turning_mps = _capped(command[1], _most_allowed("max_turn_radps")) * chair.track_m / 2
        return (forward_mps - turning_mps) / chair.wheel_radius_m, (forward_mps + turning_mps) / chair.wheel_radius_m


def _capped(value: float, cap: float) -> float:
    return min(max(value, -cap), cap)


def _most_allowed(limit: str) -> float:
    """No supervisor asks for more than this, however it is set."""
    within = SpeedLimits.declarations()[limit].within
    assert within
    return within[1]
