"""The motor driver's settings."""

from dataclasses import dataclass

from myodrive.errors import InputError
from myodrive.parameters import parameter
from myodrive.safety.elbow.limits import TorqueRateLimit

_BAUDS = (0, 9600, 19200, 38400, 115200)  # A Sabertooth has 2400 too, at which a step would not fit.
CHAIR_INPUTS = ("whill", "switches", "gamepad")
_WHILL = {"wheel_radius_m": 0.1325, "track_m": 0.496}


@dataclass(frozen=True)
class MotorParameters(TorqueRateLimit):
    controller: str = parameter(
        "sabertooth",
        "The motor controller, or the input of a chair's own.",
        choices=("sabertooth", "odrive", *CHAIR_INPUTS),
    )
    motor_port: str = parameter(
        "", "The controller's serial port, best under `/dev/serial/by-id`. It is never guessed."
    )
    motor_baud: int = parameter(
        0, "The port's speed. 0 is 9600 for a Sabertooth and 115200 for an ODrive.", "baud", (0, 115200)
    )
    motor_mode: str = parameter(
        "drive",
        "What the motors obey: `cmd_vel`, or the torques on `assist/commands` or `elbow/commands`.",
        choices=("drive", "assist", "elbow"),
    )
    wheel_radius_m: float = parameter(
        0.17, "A driven wheel's radius. A WHILL's is known, as is its track.", "m", (0.03, 0.5)
    )
    track_m: float = parameter(0.56, "The distance between the middles of the driven wheels.", "m", (0.2, 1.2))
    gear_ratio: float = parameter(1.0, "An ODrive motor's turns for one of the wheel or elbow.", within=(0.1, 500))
    reverse_left: bool = parameter(False, "Whether the left motor, or the elbow's, is mounted to run backward.")
    reverse_right: bool = parameter(False, "Whether the right motor is mounted to run backward.")
    full_power_speed_mps: float = parameter(
        2.0,
        "The chair's speed at a Sabertooth's full power, or at full forward on `switches` or `gamepad`. "
        "Too low a value makes it drive too fast.",
        "m/s",
        (0.1, 6),
    )
    full_reverse_mps: float = parameter(1.0, "The same backward, on `switches` or `gamepad`.", "m/s", (0.05, 3))
    full_turn_radps: float = parameter(2.0, "The same for turning on the spot.", "rad/s", (0.05, 6))
    sabertooth_address: int = parameter(128, "The address that a Sabertooth's switches set.", within=(128, 135))
    motor_torque_cap_nm: float = parameter(
        5.0, "The most torque at a wheel or the elbow in the torque modes, whatever is asked.", "N m", (0.1, 60)
    )
    stop_button_line: str = parameter(
        "none",
        "The control line that a normally closed stop button joins to RTS.",
        choices=("none", "cts", "dsr", "cd"),
    )
    stop_button_port: str = parameter("", "The stop button's serial port. Empty is the controller's.")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.motor_mode != "drive" and self.controller != "odrive":
            raise InputError(f"motor_mode '{self.motor_mode}' needs torque control; set controller to odrive")
        if self.controller in CHAIR_INPUTS and (
            self.reverse_left or self.reverse_right or self.motor_baud not in (0, 38400)
        ):
            raise InputError(
                f"{self.controller} has its own ways and baud; leave out reverse_left, reverse_right and motor_baud"
            )
        for name, size_m in _WHILL.items() if self.controller == "whill" else ():
            object.__setattr__(self, name, size_m)
        if self.controller == "odrive" and self.motor_baud not in (0, 115200):
            raise InputError(f"motor_baud {self.motor_baud} is too slow for an ODrive's feedback; leave it out")
        if self.motor_baud not in _BAUDS:
            raise InputError(
                f"motor_baud is {self.motor_baud}, at which no Sabertooth can be driven; "
                "give the speed that yours is set to: 9600, 19200, 38400 or 115200"
            )
        if self.stop_button_port and self.stop_button_line == "none":
            raise InputError("stop_button_port is set, but no line is read; set stop_button_line, such as to cts")

    @property
    def directions(self) -> tuple[int, ...]:
        """For each motor in use, 1 if it runs forward and -1 if backward."""
        reversed_motors = (self.reverse_left, self.reverse_right)[: 1 if self.motor_mode == "elbow" else 2]
        return tuple(-1 if backward else 1 for backward in reversed_motors)
