"""A chair's switch port or gamepad input, through an Arduino. firmware/chair_adapter/link.h has the frames."""

import math
import re
import struct

from myodrive.devices.motors.chair_input import START_S, ChairInput
from myodrive.devices.motors.controller import ControllerError, Setpoints
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.safety.chair.velocity import STILL, Velocity

_FULL, _SILENT_S, _MOST_BEHIND = 127, 0.2, 8
_NEARLY = 0.9
_STATUS = re.compile(rb"\x5a([SG])(.)([\0\1])(.)", re.DOTALL)  # The firmware's kind, our last count, armed, CRC.
_BOARDS = {b"S": "an Uno, for switches", b"G": "a Leonardo, for gamepad"}


def crc8(data: bytes) -> int:
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc << 1 ^ (7 if crc & 0x80 else 0)) & 0xFF
    return crc


def command_frame(count: int, holding: bool, forward: int, left: int) -> bytes:
    head = struct.pack("2B?2b", 0xA5, count % 256, holding, forward, left)
    return head + bytes([crc8(head)])


class Gamepad(ChairInput):
    """Nothing is sent until the firmware has spoken, since bytes can keep a bootloader from ending."""

    _kind = b"G"
    _unarmed = "check the wire to its RX pin, and that the chair is on and has its USB cable"

    def __init__(self, parameters: MotorParameters, timeout_s: float) -> None:
        super().__init__(parameters, timeout_s)
        self.details["feedback"] = "none from the chair, only from the adapter"
        self._count = 0
        self.begin(0.0)

    def begin(self, now_s: float) -> bytes:
        self.ready = self._released = self._running = False
        self._received, self._obeyed_s = b"", now_s
        return b""

    def hear(self, now_s: float, received: bytes) -> None:
        received, read = self._received + received, 0
        for status in _STATUS.finditer(received):
            if not crc8(status[0]):
                read = status.end()
                self._read_status(now_s, status[1], status[2][0], bool(status[3][0]))
        self._received = received[read:][-4:]
        if now_s - self._obeyed_s > (_SILENT_S if self.ready else START_S):
            deaf = self._running and not self.ready
            self._fail(
                f"takes no commands; {self._unarmed}" if deaf else "does not answer; check its cable and its sketch"
            )

    def command(self, setpoints: Setpoints) -> bytes:
        velocity = self._take(setpoints)
        forward, left = (
            round(_FULL * asked / full) for asked, full in zip(velocity, self._full(velocity), strict=True)
        )
        self._count += 1
        return command_frame(self._count, self.holding, forward, left) * self._running

    def release(self) -> bytes:
        self.ready, self._released = False, True
        return self.command(STILL)

    def leave(self) -> bytes:
        return self.release()

    def _read_status(self, now_s: float, kind: bytes, count: int, armed: bool) -> None:
        if kind != self._kind:
            self._fail(f"is {_BOARDS[kind]}; use {_BOARDS[self._kind]}, or change controller")
        self._running = True
        if armed and (self._count - count) % 256 <= _MOST_BEHIND:
            self.ready, self._obeyed_s = not self._released, now_s
        elif self.ready:
            self._fail(
                "has let go, after a restart or a late or damaged command; check its cables and this computer's load"
            )

    def _fail(self, words: str) -> None:
        self.ready = False
        raise ControllerError(f"the chair's adapter {words}")


class Switches(Gamepad):
    _kind = b"S"
    _unarmed = "check that nothing is wired to its pins 0 and 1"

    def _possible(self, velocity: Velocity) -> Velocity:
        """A closed switch gives full speed, so it stays open unless that is what was asked for."""
        axes = zip(velocity, self._full(velocity), strict=True)
        return Velocity(*(math.copysign(full, asked) if abs(asked) >= _NEARLY * full else 0.0 for asked, full in axes))
