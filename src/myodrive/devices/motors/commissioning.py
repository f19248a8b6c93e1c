"""The checks of a powered chair whose wheels are off the ground. A person watches them, since few controllers can."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Protocol

from myodrive.devices.motors.driver import MotorDriver
from myodrive.devices.motors.parameters import CHAIR_INPUTS, MotorParameters
from myodrive.errors import MyodriveError
from myodrive.parameters import Value
from myodrive.safety.chair.velocity import STILL, Velocity

_SHOW_S, _COUNT_S, _SPIN_UP_S, _CONNECT_S, _WAIT_S = 2.0, 10.0, 1.5, 8.0, 20.0
_SPEED_MPS, _TURN_RADPS, _TOLERANCE = 0.3, 0.6, 0.15
_YES, _UNSURE = "yes", "unsure"


class Operator(Protocol):
    def say(self, words: str) -> None: ...

    def choose(self, question: str, answers: Sequence[str]) -> str: ...

    def count(self, question: str) -> float | None: ...

    def next_step_s(self) -> float:
        """Wait for one step of the driver, and return the monotonic time."""


class Commissioning:
    """`run` raises MyodriveError at the first check that fails."""

    def __init__(self, parameters: MotorParameters, timeout_s: float, operator: Operator) -> None:
        self._chair, self._timeout_s, self._operator = parameters, timeout_s, operator
        self.found: dict[str, Value] = {}
        self.confirmed: list[str] = []
        self.unconfirmed = ["speed, braking and stopping distance on the ground, with the rider's weight"]
        self._open()

    def run(self) -> None:
        try:
            (self._check_ways if self._chair.controller in CHAIR_INPUTS else self._check_wheels)()
            self._check_release()
            self._check_speeds()
            self._check_button()
            self._check_cable()
        finally:
            self._driver.close()

    def _check_wheels(self) -> None:
        for side, sign in (("left", -1), ("right", 1)):
            self._drive(f"Watch the {side} wheel.", Velocity(_SPEED_MPS / 2, sign * _SPEED_MPS / self._chair.track_m))
            seen = self._operator.choose(
                f"Which way did the {side} wheel turn?", ("forward", "backward", "other wheel", "not at all")
            )
            if seen == "other wheel":
                raise MyodriveError(
                    "the motors are swapped; exchange their wires, and their encoders', and check again"
                )
            if seen == "not at all":
                raise MyodriveError(
                    f"the {side} wheel did not turn; check the motor's power and wires, and the controller's settings"
                )
            if seen == "backward":
                self._change(f"reverse_{side}", not getattr(self._chair, f"reverse_{side}"))
            self.confirmed.append(f"the {side} wheel's direction")

    def _check_ways(self) -> None:
        for way, wheels, signs in (
            ("forward", "both wheels turn forward", (1, 0)),
            ("backward", "both wheels turn backward", (-1, 0)),
            ("left", "the right wheel turn forward, and the left one not", (0, 1)),
            ("right", "the left wheel turn forward, and the right one not", (0, -1)),
        ):
            self._drive(f"Watch the wheels drive {way}.", self._trial(*signs))
            remedy = "check the wires' order, the chair's programming, and that latched driving is off"
            self._confirm(f"driving {way}", f"Did {wheels}?", remedy)
            if way == "forward":  # Before backward, which would end a latched drive.
                self._check_release()

    def _check_release(self) -> None:
        what = "stopping when the command ends"
        if what not in self.confirmed + self.unconfirmed:
            self._drive("Watch the wheels stop.", self._trial(1, 0), then="Stop.")
            self._confirm(
                what, "Did the wheels begin to stop as soon as 'Stop.' was shown?", "have latched driving turned off"
            )

    def _check_speeds(self) -> None:
        chair = self._chair
        scales = {"full_power_speed_mps": (1, 0), "full_reverse_mps": (-1, 0), "full_turn_radps": (0, 1)}
        for name, signs in [*scales.items()][: 3 if chair.controller in ("switches", "gamepad") else 1]:
            command, what = (
                self._trial(*signs),
                {1: "forward speed", -1: "backward speed", 0: "turning speed"}[signs[0]],
            )
            self._drive("Mark the right tyre, and count its turns from 'Count.' to 'Stop.'", command, _COUNT_S, "Stop.")
            if (turns := self._operator.count("How many turns did the right wheel make?")) is None:
                self.unconfirmed.append(what)
                continue
            share = (
                turns
                * math.tau
                * chair.wheel_radius_m
                / _COUNT_S
                / abs(command.linear + command.angular * chair.track_m / 2)
            )
            if chair.controller not in (
                "odrive",
                "whill",
            ):  # These set power or a stick, and the chair chooses the speed.
                self._change(name, round(share * getattr(self._chair, name), 2))
            elif abs(share - 1) > _TOLERANCE:
                raise MyodriveError(
                    f"the wheel made {share:.0%} of the commanded speed; check gear_ratio, or count again"
                )
            self.confirmed.append(f"{what}, unloaded: {share:.0%} of the command before any correction")

    def _check_button(self) -> None:
        if not (button := self._driver.button):
            self.unconfirmed.append("a stop button: none is configured, as with stop_button_line:=cts")
            return
        self._interrupt(
            "Press the stop button", lambda: bool(button.stop), "check that it is normally closed, and its wires"
        )
        self._confirm("the stop button", "Did the wheels begin to stop at once?", "check the button's wires")
        self._operator.say("Release the stop button.")
        self._hold(STILL, _WAIT_S, lambda: not button.stop)

    def _check_cable(self) -> None:
        def lost() -> bool:
            return bool(self._driver.fault)

        self._interrupt("Pull the controller's USB cable out of the computer", lost, "pull the cable of motor_port")
        remedy = "cut the motors' power now, and check the controller's timeout and that latched driving is off"
        self._confirm(
            "the timeout when the cable is pulled", "Did the wheels begin to stop within half a second?", remedy
        )

    def _trial(self, forward: int, left: int) -> Velocity:
        chair = self._chair
        if chair.controller != "switches":
            return Velocity(forward * _SPEED_MPS, left * _TURN_RADPS)
        return Velocity(
            forward * (chair.full_power_speed_mps if forward > 0 else chair.full_reverse_mps),
            left * chair.full_turn_radps,
        )

    def _drive(self, words: str, command: Velocity, for_s: float = _SHOW_S, then: str = "") -> None:
        self._prepare(words)
        if for_s == _COUNT_S:
            self._hold(command, _SPIN_UP_S)
            self._operator.say("Count.")
        if self._hold(command, for_s, lambda: bool(self._problem())):
            raise MyodriveError(self._problem())
        if then:
            self._operator.say(then)
        self._hold(STILL, _SHOW_S)

    def _interrupt(self, act: str, noticed: Callable[[], bool], remedy: str) -> None:
        self._prepare(f"The wheels will turn. {act} while they do.")
        if not self._hold(self._trial(1, 0), _WAIT_S, noticed):
            raise MyodriveError(f"nothing was noticed within {_WAIT_S:g} s; {remedy}")
        self._hold(STILL, 1.0)

    def _prepare(self, words: str) -> None:
        """The controller has timed out while the operator was answering."""
        self._operator.choose(f"{words} Hands clear?", (_YES,))
        self._hold(STILL, 0.5)
        if not self._hold(STILL, _CONNECT_S, lambda: self._driver.ready and not self._problem()):
            raise MyodriveError(self._problem() or "the controller did not start; check its power and its cable")
        self._hold(STILL, 0.3)

    def _hold(self, command: Velocity, for_s: float, until: Callable[[], bool] = bool) -> bool:
        began_s = now_s = self._operator.next_step_s()
        while now_s - began_s < for_s:
            self._driver.hear(now_s, command)
            self._driver.step(now_s)
            if until():
                return True
            now_s = self._operator.next_step_s()
        return False

    def _problem(self) -> str:
        return self._driver.complaint or (self._driver.button.stop if self._driver.button else "")

    def _confirm(self, what: str, question: str, remedy: str) -> None:
        answer = self._operator.choose(question, (_YES, "no", _UNSURE))
        if answer not in (_YES, _UNSURE):
            raise MyodriveError(f"the check of {what} has failed; {remedy}")
        (self.confirmed if answer == _YES else self.unconfirmed).append(what)

    def _change(self, name: str, value: Value) -> None:
        changes: dict[str, Any] = {name: value}
        self._chair, self.found[name] = replace(self._chair, **changes), value
        self._driver.close()
        self._open()

    def _open(self) -> None:
        self._driver = MotorDriver(self._chair, self._timeout_s)
        self._driver.awake = True
