"""Keeps a motor controller connected, and lets it move only on fresh commands."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from myodrive.control.watchdog import Watchdog
from myodrive.devices.motors.controller import Controller, ControllerError, Joint
from myodrive.devices.motors.gate import CommandGate
from myodrive.devices.motors.kept_port import RETRY_S, KeptPort
from myodrive.devices.motors.odrive import ODrive
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.devices.motors.sabertooth import Sabertooth
from myodrive.devices.motors.stop_button import StopButton
from myodrive.devices.sensors.sensor import DeviceError
from myodrive.errors import InputError

STEP_S = 0.02
CONTROLLERS: dict[str, Callable[[MotorParameters, float], Controller]] = {"sabertooth": Sabertooth, "odrive": ODrive}


class MotorDriver:
    """Call `step` every `STEP_S`, with the monotonic time."""

    def __init__(self, parameters: MotorParameters, timeout_s: float) -> None:
        if not parameters.motor_port:
            raise InputError(
                "the motor controller's port is not named; set motor_port to one that myodrive devices lists"
            )
        self.controller = CONTROLLERS[parameters.controller](parameters, timeout_s)
        self.gate = CommandGate(parameters, timeout_s)
        self.port = KeptPort(parameters.motor_port, self.controller.baud)
        self.button = None if parameters.stop_button_line == "none" else StopButton(parameters, self.port)
        self.fault = ""  # Until the controller is ready again.
        self.last_fault = ""
        self.joints: tuple[Joint, ...] = ()  # As measured in the last step, if they were.
        self._running = Watchdog(timeout_s)
        self._begun, self._begin_s = False, -math.inf

    @property
    def ready(self) -> bool:
        return self._begun and self.controller.ready

    def hear(self, now_s: float, command: Sequence[float]) -> None:
        self.gate.hear(now_s, command)
        if not self.ready or (self.button and self.button.stop):
            self.gate.shut()

    def step(self, now_s: float) -> None:
        if self._running.starved(now_s):
            self.gate.shut()  # We stood still for so long that what was just heard may have waited in a queue.
        self._running.feed(now_s)
        self.joints = ()
        self.port.keep_open(now_s)
        if self.button and self.button.read(now_s):
            self.gate.shut()
        try:
            self._exchange(now_s)
        except DeviceError as error:
            self.fault = self.last_fault = str(error)
            if isinstance(error, ControllerError):
                self._send_zero()
                self._begin_s = now_s + RETRY_S
            self._begun = False
            self.gate.shut()

    def close(self) -> None:
        self._send_zero()
        self.port.close()
        if self.button:
            self.button.close()

    def _exchange(self, now_s: float) -> None:
        received = self.port.read()
        if self._begun:
            self.controller.hear(now_s, received)
            self.port.write(self.controller.command(self.gate.at(now_s)))
            self.joints = self.controller.joints
            if self.controller.ready:
                self.fault = ""
        elif now_s >= self._begin_s:
            self.port.write(self.controller.begin(now_s))
            self._begun = True

    def _send_zero(self) -> None:
        with suppress(DeviceError):  # The controller's own timeout is then what stops it.
            self.port.write(self.controller.command(self.gate.zero))
