"""A WHILL Model CR or CR2, by revision 10 of its serial protocol."""

import math
import operator
import struct
from collections.abc import Iterator
from functools import reduce

from myodrive.devices.motors.chair_input import START_S, ChairInput
from myodrive.devices.motors.controller import ControllerError, Joint, Setpoints
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.safety.chair.velocity import STILL, Velocity

_SIGN, _A_MPS = 0xAF, 900  # Speeds are in units of 0.004 km/h.
_FORWARD, _BACKWARD, _SIDEWAYS = 1500, 500, 750
_SILENT_S = 0.2  # At top speed, a wheel's angle becomes ambiguous a little later.
_STANDBY_CHARGE = 0.21  # A CR2 stops talking at 19%.
# Data set, battery, right and left angle, right and left speed, power, error, and the time of the angles.
_STATE = struct.Struct(">B14x B2x 2h 2h Bx BB")
_POWERED = b"\x52"


def frame(*content: int) -> bytes:
    head = bytes((_SIGN, len(content) + 1, *content))
    return head + bytes([reduce(operator.xor, head)])


def velocity_frame(forward: int, side: int) -> bytes:
    return frame(0x08, 0, *struct.pack(">2h", forward, side))


POWER_ON, START_STATES, STOP_STATES = frame(0x02, 1), frame(0x00, 1, 0, 20, 4), frame(0x01)
HAND_BACK = frame(0x03, 1, 0, 0)


class Whill(ChairInput):
    """It needs a pause after every frame, so each step sends one."""

    stop_bits, last_words = 2, HAND_BACK

    def __init__(self, parameters: MotorParameters, timeout_s: float) -> None:
        super().__init__(parameters, timeout_s)
        self._switched_on = False  # Only once: after that, a chair that is off was switched off on purpose.
        self._last_charge = 1.0
        self._angles = [0.0, 0.0]
        self.begin(0.0)

    def begin(self, now_s: float) -> bytes:
        self.ready = self._released = self.holding = self._streaming = self._asked_for_states = False
        self._received, self._state = b"", b""
        self._begun_s = self._heard_s = now_s
        return HAND_BACK if self._switched_on else POWER_ON

    def hear(self, now_s: float, received: bytes) -> None:
        self.joints, self.charge = (), None
        self._received += received
        for content in self._frames():
            self._switched_on |= content == _POWERED
            if len(content) == _STATE.size and content[0] == 1:
                self._read_state(now_s, content)
        if now_s - self._heard_s > (_SILENT_S if self.ready else START_S):
            if self._last_charge <= _STANDBY_CHARGE:
                self._fail("has gone quiet, as a CR2 does at 19% charge; take its battery out for 20 minutes to charge")
            self._fail("is silent, or repeats itself; switch it on, and check the cable and that the adapter is RS-232")

    def command(self, setpoints: Setpoints) -> bytes:
        held, velocity = self.holding, self._take(setpoints)
        if not self._switched_on:
            return b"" if self._released else POWER_ON
        if self.holding or (held and self.ready):  # Its last speed must not outlast the hand-back.
            return velocity_frame(
                round(_A_MPS * velocity.linear), round(-_A_MPS * self._chair.track_m * velocity.angular)
            )
        self._asked_for_states = not (self._streaming or self._asked_for_states or self._released)
        return START_STATES if self._asked_for_states else HAND_BACK

    def release(self) -> bytes:
        self.ready, self._released = False, True
        return self.command(STILL)

    def leave(self) -> bytes:
        return STOP_STATES * self._switched_on

    def _full(self, velocity: Velocity) -> Velocity:
        return Velocity(
            (_FORWARD if velocity.linear > 0 else _BACKWARD) / _A_MPS, _SIDEWAYS / _A_MPS / self._chair.track_m
        )

    def _frames(self) -> Iterator[bytes]:
        """Yield each frame's content. The sign may also be data, so what does not check out is skipped by a byte."""
        while len(data := self._received) >= 2:
            size = data[1] + 2
            expected = data[0] == _SIGN and size - 3 in (len(_POWERED), _STATE.size)
            if expected and len(data) < size:
                return
            whole = expected and not reduce(operator.xor, data[:size])
            self._received = data[size if whole else 1 :]
            if whole:
                yield data[2 : size - 1]

    def _read_state(self, now_s: float, state: bytes) -> None:
        _, percent, right, left, right_speed, left_speed, powered, error, _ = _STATE.unpack(state)
        self._streaming, self._switched_on = True, self._switched_on or bool(powered)
        if state == self._state and (left_speed or right_speed):  # Frozen: wheels that turn change their angles.
            return
        self._state, self._heard_s = state, now_s
        self.charge = self._last_charge = percent / 100
        if error:
            self._fail(f"reports error {error}; look that up in its manual, and switch it off and on")
        if not powered:
            if self.ready or now_s - self._begun_s > START_S:
                self._fail("is switched off; switch it on")
            return
        self.ready, joints = not self._released, []
        for wheel, (angle, speed) in enumerate(
            [(-left, -left_speed), (right, right_speed)]
        ):  # The left counts backward.
            self._angles[wheel] += math.remainder(angle / 1000 - self._angles[wheel], math.tau)
            joints.append(Joint(self._angles[wheel], speed / _A_MPS / self._chair.wheel_radius_m))
        self.joints = tuple(joints)

    def _fail(self, words: str) -> None:
        self.ready = False
        raise ControllerError(f"the WHILL {words}")
