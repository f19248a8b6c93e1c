"""An ODrive v3 with firmware 0.5.4 or later. Axis 0 is the left wheel or the elbow, and axis 1 the right wheel."""

import math

from myodrive.devices.motors.controller import ControllerError, Joint, Setpoints
from myodrive.devices.motors.odrive_lines import ReplyParser, to_lines, to_numbers
from myodrive.devices.motors.parameters import MotorParameters

_CLOSED_LOOP, _PASSTHROUGH = 8, 1
_SILENT_S = 0.3
_ARMING_S = 1.0
_STATUS = ("error", "current_state", "config.enable_watchdog", "config.watchdog_timeout")
_AXIS_ERRORS = {
    0x1: "it refuses closed-loop control; calibrate the motor and encoder with odrivetool, and save that",
    0x40: "the motor has failed; check its wires, the current limit and the battery",
    0x100: "the encoder has failed; check its cable",
    0x200: "control has failed; check vel_limit and the gains",
    0x800: "its watchdog ran out; check the cable and this computer's load",
    0x4000: "an emergency stop was requested; check what else commands it",
    0x40000: "it is too hot; let it cool",
}


class ODrive:
    """Replies do not say what they answer, so one round of questions is out at a time."""

    def __init__(self, parameters: MotorParameters, timeout_s: float) -> None:
        self.baud = parameters.motor_baud or 115200
        self.details: dict[str, object] = {}
        self._timeout_s, self._by_speed = timeout_s, parameters.motor_mode == "drive"
        self._gearing = [direction * parameters.gear_ratio for direction in parameters.directions]
        self._axes = range(len(self._gearing))
        self._damaged_rounds = 0
        self._forget(0.0)

    def _forget(self, now_s: float) -> None:
        self.ready = False
        self.joints: tuple[Joint, ...] = ()
        self._parser = ReplyParser()
        self._asked: list[str] = []
        self._replies: list[str | None] = []
        self._armed: set[int] = set()
        self._checked_axis = 0
        self._begun_s = self._answered_s = now_s

    def begin(self, now_s: float) -> bytes:
        self._forget(now_s)
        commands = []
        for axis in self._axes:
            commands += [
                f"w axis{axis}.config.watchdog_timeout {self._timeout_s:.3f}",
                self._setpoint(axis, 0.0),  # It also feeds the watchdog, which would else expire as it is enabled.
                f"w axis{axis}.config.enable_watchdog 1",
                f"w axis{axis}.controller.config.input_mode {_PASSTHROUGH}",
            ]
        commands += ["sc", *(f"w axis{axis}.requested_state {_CLOSED_LOOP}" for axis in self._axes)]
        return b"\n" + to_lines(*commands)  # The newline ends whatever half a line it holds.

    def hear(self, now_s: float, received: bytes) -> None:
        self.joints = ()
        self._replies += self._parser.feed(received)
        if self._asked and len(self._replies) >= len(self._asked):
            asked, replies, self._asked, self._replies = self._asked, self._replies, [], []
            self._read_round(now_s, asked, replies)
        if now_s - self._answered_s > _SILENT_S:
            raise ControllerError("the ODrive does not answer; check its power and cable, and that it speaks ASCII")

    def command(self, setpoints: Setpoints) -> bytes:
        commands = [self._setpoint(axis, value) for axis, value in enumerate(setpoints)]
        if not self._asked:
            # One axis's status at a time, or a step's bytes would not fit a UART at 115200 baud.
            self._checked_axis = (self._checked_axis + 1) % len(self._axes)
            self._asked = [f"f {axis}" for axis in self._axes]
            self._asked += [f"r axis{self._checked_axis}.{name}" for name in _STATUS]
            commands += self._asked
        return to_lines(*commands)

    def _setpoint(self, axis: int, value: float) -> str:
        if self._by_speed:  # The last 0 clears a torque that an earlier program left.
            return f"v {axis} {value * self._gearing[axis] / math.tau:.4f} 0"
        return f"c {axis} {value / self._gearing[axis]:.4f}"

    def _read_round(self, now_s: float, asked: list[str], replies: list[str | None]) -> None:
        if refusal := next((reply for reply in replies if reply and reply.startswith(("invalid", "unknown"))), ""):
            raise ControllerError(f"the ODrive answers '{refusal}'; it must be a v3 board with firmware 0.5.4 to 0.5.6")
        numbers = [to_numbers(reply) for reply in replies]
        if list(map(len, numbers)) != [2 if question.startswith("f") else 1 for question in asked]:
            self._damaged_rounds += 1
            self.details["damaged_replies"] = self._damaged_rounds
            return
        self._answered_s = now_s
        (error,), (state,), (watchdog,), (timeout_s,) = numbers[len(self._axes) :]
        self._check_axis(now_s, int(error), int(state), bool(watchdog) and abs(timeout_s - self._timeout_s) < 0.002)
        self.ready = len(self._armed) == len(self._axes)
        self.joints = tuple(
            Joint(turns * math.tau / gearing, turns_per_s * math.tau / gearing)
            for (turns, turns_per_s), gearing in zip(numbers, self._gearing, strict=False)
        )

    def _check_axis(self, now_s: float, error: int, state: int, watchdog: bool) -> None:
        axis = self._checked_axis
        self.details[f"axis{axis}"] = f"state {state}, error {error:#x}"
        if error:
            known = [cause for bit, cause in _AXIS_ERRORS.items() if error & bit]
            cause = known[0] if known else "run dump_errors in odrivetool"
            raise ControllerError(f"ODrive axis {axis} has error {error:#x}: {cause}")
        if not watchdog:
            raise ControllerError(f"ODrive axis {axis} has lost its watchdog setting, as in a restart; check its power")
        if state == _CLOSED_LOOP:
            self._armed.add(axis)
        elif axis in self._armed or now_s - self._begun_s > _ARMING_S:
            raise ControllerError(f"ODrive axis {axis} is in state {state}, not closed loop; check its power")
