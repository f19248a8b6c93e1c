"""Keeps a motor controller connected, and lets it move only on fresh commands."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from myodrive.devices.motors.adapter import Gamepad, Switches
from myodrive.devices.motors.chair_input import ChairInput
from myodrive.devices.motors.controller import Controller, ControllerError, Joint, Setpoints
from myodrive.devices.motors.gate import CommandGate
from myodrive.devices.motors.kept_port import RETRY_S, KeptPort
from myodrive.devices.motors.odrive import ODrive
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.devices.motors.sabertooth import Sabertooth
from myodrive.devices.motors.stop_button import StopButton
from myodrive.devices.motors.whill import Whill
from myodrive.devices.sensors.sensor import DeviceError
from myodrive.errors import InputError
from myodrive.safety.assist.hold import HoldParameters, Wheels
from myodrive.safety.chair.wheels import WheelCheck
from myodrive.safety.elbow.limits import STILL_RADPS, Elbow
from myodrive.safety.elbow.lowering import LoweringBase
from myodrive.safety.watchdog import Watchdog

STEP_S = 0.02
_BLIND_S = 0.1  # With an older speed than this, nobody can tell which way would resist.
_HANGING_RAD = 0.1
_PAUSE_S = 0.01  # A WHILL misses a frame that follows another at once.
_SLOWED_MPS, _SLOWING_S = 0.03, 0.15  # Wheels that lose this much in this time are braking.
CONTROLLERS: dict[str, Callable[[MotorParameters, float], Controller]] = {
    "sabertooth": Sabertooth,
    "odrive": ODrive,
    "whill": Whill,
    "switches": Switches,
    "gamepad": Gamepad,
}


class _DisobeyedError(ControllerError):
    """A setpoint of zero does not stop a wheel whose encoder is dead or reversed, so its motor must be cut."""


class MotorDriver:
    """Call `step` every `STEP_S`, with the monotonic time."""

    def __init__(
        self,
        parameters: MotorParameters,
        timeout_s: float,
        hold: HoldParameters | None = None,
        understudy: bool = False,
    ) -> None:
        """An `understudy` hands a chair back if this process dies or hangs. It goes by real time."""
        if not parameters.motor_port:
            raise InputError(
                "the motor controller's port is not named; set motor_port to one that myodrive devices lists"
            )
        self.controller = CONTROLLERS[parameters.controller](parameters, timeout_s)
        self.gate = CommandGate(parameters, timeout_s)
        self.chair = chair = self.controller if isinstance(self.controller, ChairInput) else None
        extras = (chair.stop_bits, chair.last_words * understudy) if chair else (1, b"")
        self.port = KeptPort(parameters.motor_port, self.controller.baud, *extras)
        self.awake = (
            False  # Whether the supervisor says so. A chair's own input is held only then, or while it is driven.
        )
        self.button = None if parameters.stop_button_line == "none" else StopButton(parameters, self.port)
        self.fault = ""  # Until the controller is ready again.
        self.last_fault = ""
        self.joints: tuple[Joint, ...] = ()  # As measured in the last step, if they were.
        self._running = Watchdog(timeout_s)
        self._begun, self._begin_s = False, -math.inf
        limits = parameters.motor_torque_cap_nm, parameters.max_elbow_nmps
        self._base = LoweringBase(*limits) if parameters.motor_mode == "elbow" else None
        self._elbow, self._measured, self._elbow_nm = Elbow(), Watchdog(_BLIND_S), 0.0
        most_nm = min((hold or HoldParameters()).max_rollback_nm, parameters.motor_torque_cap_nm)
        self._mode, self._radius_m = parameters.motor_mode, parameters.wheel_radius_m
        self._wheels, self._check = Wheels(HoldParameters(most_nm), self._radius_m), WheelCheck()
        self._slowing, self._slowed_to_mps = Watchdog(_SLOWING_S), 0.0
        self._refusing = self._rolling = False

    @property
    def ready(self) -> bool:
        return self._begun and self.controller.ready

    @property
    def complaint(self) -> str:
        """Why the supervisor should park, or nothing."""
        return self.fault or "the motors wait for a command of zero" * self._refusing

    def hear(self, now_s: float, command: Sequence[float]) -> None:
        self.gate.hear(now_s, command)
        if not self.ready or (self.button and self.button.stop):
            self.gate.shut()
        self._refusing = any(command) and not self.gate.is_open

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
            if self._begin_s < math.inf:  # Why the motors stay cut outlasts any trouble with the port.
                self.fault = self.last_fault = str(error)
            if isinstance(error, ControllerError):
                disobeyed = isinstance(error, _DisobeyedError)
                self._send(
                    self.controller.release() * 2 if disobeyed else self.controller.command(tuple(self.gate.zero))
                )
                self._begin_s = math.inf if disobeyed and self._check.told_to_stand else now_s + RETRY_S
            self._begun = False
            self.gate.shut()

    def let_down(self, now_s: float) -> bool:
        """Take a step with no command, and return whether an arm is still on its way down, or a chair still braking."""
        if self._mode == "assist":
            return False
        self.gate.shut()
        self.step(now_s)
        if not self._base:
            return self.ready and self._rolling
        moving = self._elbow_nm > 0 or abs(self._elbow.speed_radps) > STILL_RADPS
        return self.ready and moving and self._elbow.angle_rad > _HANGING_RAD

    def close(self) -> None:
        for last in (self.controller.release, self.controller.release, self.controller.leave):  # In case one is lost.
            time.sleep(_PAUSE_S * bool(self.chair))
            self._send(last())
        self.port.close()
        if self.button:
            self.button.close()

    def _exchange(self, now_s: float) -> None:
        received = self.port.read()
        if self.chair:
            self.chair.awake = self.awake and self.gate.is_open and not self.gate.silent(now_s)
        if self._begun:
            self.controller.hear(now_s, received)
            self.port.write(self.controller.command(self._setpoints(now_s)))
            self.joints = self.controller.joints
            if self.controller.ready:
                self.fault = ""
        elif now_s >= self._begin_s:
            self.port.write(self.controller.begin(now_s))
            self._begun, self._slowed_to_mps = True, math.inf

    def _setpoints(self, now_s: float) -> Setpoints:
        """With no command, an elbow is let down and a manual chair is kept from rolling back."""
        setpoints, joints = self.gate.at(now_s), self.controller.joints
        if self.chair and not self.chair.holding:  # Its own joystick may be driving it.
            self._rolling, self._slowed_to_mps, joints = False, math.inf, ()
        if self._mode == "drive":
            self._check_wheels(now_s, self.controller.reachable(setpoints), joints)
            return setpoints
        if not self._base:
            if joints:
                self._wheels.hear(now_s, *zip(*joints, strict=True))
                self._measured.feed(now_s)
            return self._wheels.obeyed(setpoints, STEP_S, fresh=not self._measured.starved(now_s))
        if joints and (elbow := Elbow(*joints[0])).possible:
            self._elbow = elbow
            self._measured.feed(now_s)
        self._elbow_nm = self._base.torque(setpoints[0], self._elbow, STEP_S)
        return setpoints if self._measured.starved(now_s) else (self._elbow_nm,)

    def _check_wheels(self, now_s: float, setpoints: Setpoints, joints: tuple[Joint, ...]) -> None:
        self._check.tell(now_s, [self._radius_m * speed_radps for speed_radps in setpoints])
        speeds_mps = [self._radius_m * joint.speed_radps for joint in joints]
        self._rolling = max(map(abs, speeds_mps)) > _SLOWED_MPS if joints else self._rolling
        if joints and self._check.disobeys(now_s, [] if self._is_braking(now_s, setpoints, speeds_mps) else speeds_mps):
            if self._check.told_to_stand:
                raise _DisobeyedError("a wheel turned unasked, so the motors stay cut; check its encoder, and restart")
            raise _DisobeyedError("a wheel is stalled, reversed or too fast; check that it is free, and its encoder")

    def _is_braking(self, now_s: float, setpoints: Setpoints, speeds_mps: list[float]) -> bool:
        """A heavy chair takes long over a sudden stop, and may be rolling when armed. A cut would take its brakes."""
        fastest_mps = max(map(abs, speeds_mps))
        if not self.ready or (not any(setpoints) and fastest_mps < self._slowed_to_mps - _SLOWED_MPS):
            self._slowed_to_mps = fastest_mps
            self._slowing.feed(now_s)
        elif any(setpoints):
            self._slowed_to_mps = fastest_mps
        return not self._slowing.starved(now_s)

    def _send(self, data: bytes) -> None:
        with suppress(DeviceError):  # The controller's own timeout is then what stops it.
            self.port.write(data)
