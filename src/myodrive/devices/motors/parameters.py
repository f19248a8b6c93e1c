from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter


@dataclass(frozen=True)
class MotorParameters(Parameters):
    controller: str = parameter("sabertooth", "The motor controller.", choices=("sabertooth", "odrive"))
    motor_port: str = parameter("", "The controller's serial port.")
