"""What the inputs of a maker's own chair share. They take a velocity, and leave the joystick its turn."""

from myodrive.devices.motors.controller import Joint, Setpoints
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.safety.chair.velocity import STILL, Velocity

START_S = 3.0  # An Arduino's bootloader takes up to 2 s.


class ChairInput:
    """The common part of such a `Controller`."""

    baud, stop_bits = 38400, 1
    last_words = b""  # What must still be sent if the driver dies or hangs.

    def __init__(self, parameters: MotorParameters, timeout_s: float) -> None:
        self._chair = parameters
        self.details: dict[str, object] = {}
        self.joints: tuple[Joint, ...] = ()
        self.charge: float | None = None  # What the last `hear` measured, from 0 to 1.
        self.ready = self._released = False
        self.awake = False  # Whether the supervisor lets the chair drive, and its commands are fresh.
        self.holding = False  # Whether the last command kept the chair from its own joystick.

    def reachable(self, setpoints: Setpoints) -> Setpoints:
        linear, angular = self._possible(self._asked(setpoints))
        turning_mps, radius_m = angular * self._chair.track_m / 2, self._chair.wheel_radius_m
        return (linear - turning_mps) / radius_m, (linear + turning_mps) / radius_m

    def _take(self, setpoints: Setpoints) -> Velocity:
        """Return the velocity to send. A chair that has just been parked is held until it has braked."""
        velocity = self._possible(self._asked(setpoints))
        self.holding = self.ready and (self.awake or velocity != STILL)
        self.details["in_control"] = "myodrive" if self.holding else "the chair's joystick"
        return velocity

    def _asked(self, setpoints: Setpoints) -> Velocity:
        left_mps, right_mps = (self._chair.wheel_radius_m * speed_radps * self.ready for speed_radps in setpoints)
        return Velocity((left_mps + right_mps) / 2, (right_mps - left_mps) / self._chair.track_m)

    def _full(self, velocity: Velocity) -> Velocity:
        """Return the chair's fastest on each axis, for the way that it is asked to go."""
        chair = self._chair
        return Velocity(
            chair.full_power_speed_mps if velocity.linear > 0 else chair.full_reverse_mps, chair.full_turn_radps
        )

    def _possible(self, velocity: Velocity) -> Velocity:
        excess = max(1, *(abs(asked) / full for asked, full in zip(velocity, self._full(velocity), strict=True)))
        return Velocity(velocity.linear / excess, velocity.angular / excess)
