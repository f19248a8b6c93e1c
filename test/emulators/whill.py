"""A WHILL Model CR or CR2, from revision 10 of the maker's protocol."""

import math
import operator
import struct
import termios
from functools import reduce

from emulators.motor_terminal import MotorTerminal

_SETPOINT_S, _POWERING_S, _OFF_S, _ACCELERATION = 0.2, 0.3, 5.0, 1.7


def framed(content):
    head = bytes([0xAF, len(content) + 1]) + content
    return head + bytes([reduce(operator.xor, head)])


class Emulator(MotorTerminal):
    """`outputs` is the speed in m/s that each wheel aims for. It starts switched off.

    Whether the joystick revives when a setpoint lapses is not known, so here it does not.
    """

    radius_m, track_m, model = 0.1325, 0.496, "CR2"
    timeout_s = _SETPOINT_S
    percent, error, frozen = 80, 0, False
    joystick_mps, gain = 0.0, (1, 1)  # What the rider's own hand asks for, and how well each wheel follows.

    def __init__(self, clock=None):
        self.angles, self.speeds, self.missed, self._off_s, self._now_s = [3.0, -3.0], [0.0, 0.0], 0, -math.inf, None
        super().__init__(clock)
        self.switched_on = False

    @property
    def parameters(self):
        return {"controller": "whill", "motor_port": self.port}

    @property
    def outputs(self):
        if not (self._powered and self.switched_on) or self.error:
            return 0, 0
        return self._setpoint if self.holding else (self.joystick_mps, self.joystick_mps)

    def switch_off(self):
        self.switched_on, self.holding, self._off_s = False, False, self._clock()

    def feed(self, data):
        _, _, control, _, _, speed, _ = termios.tcgetattr(self._ends[1])
        if speed != termios.B38400 or not control & termios.CSTOPB or self._standby:
            return
        size = data[1] + 2 if len(data) > 2 else math.inf
        whole = data[0] == 0xAF and len(data) >= size and not reduce(operator.xor, data[:size])
        self.missed += not whole or len(data) > size  # A frame that is split, or follows another at once, is lost.
        if whole:
            self._obey(data[2], data[3 : size - 1])

    @property
    def _standby(self):
        return self.model == "CR2" and self.percent <= 19

    def _obey(self, command, data):
        now_s = self._clock()
        if command == 2 and data[0] and now_s - self._off_s > _OFF_S:
            self._on_s = min(self._on_s, now_s + _POWERING_S * (not self.switched_on))
        elif self._on_s < math.inf:  # It is told nothing else until it has answered.
            self.missed += 1
        elif command == 0 and data[0] == 1:
            self._interval_s, self._report_s = max(int.from_bytes(data[1:3], "big"), 10) / 1000, now_s
        elif command == 1:
            self._report_s = math.inf
        elif command in (3, 8) and self.switched_on:
            self.holding, self._set_s = not data[0], now_s
            forward, side = struct.unpack(">2h", data[1:]) if command == 8 else (0, 0)
            assert -500 <= forward <= 1500
            assert abs(side) <= 750
            self._setpoint = (forward + side / 2) / 900, (forward - side / 2) / 900

    def _advance(self, now_s):
        step_s, self._now_s = now_s - (now_s if self._now_s is None else self._now_s), now_s
        if any(self._setpoint) and now_s - self._set_s > _SETPOINT_S:
            self._setpoint, self.timeouts = (0, 0), self.timeouts + self.holding
        for wheel, aim_mps in enumerate(self.outputs):
            wanted = self.gain[wheel] * aim_mps - self.speeds[wheel]
            self.speeds[wheel] += math.copysign(min(abs(wanted), _ACCELERATION * step_s), wanted)
            self.angles[wheel] += self.speeds[wheel] * step_s / self.radius_m
        if not self._powered or self._standby:
            return
        if now_s >= self._on_s:
            self.switched_on, self._on_s = True, math.inf
            self._say(framed(b"\x52"))
        if now_s >= self._report_s - 1e-9:
            self._report_s = max(self._report_s + self._interval_s, now_s)
            self._report = self._report if self.frozen else self.state()
            self._say(self._report)

    def state(self):
        left, right = (round(1000 * math.remainder(angle, math.tau)) for angle in self.angles)
        left_speed, right_speed = (round(900 * speed) for speed in self.speeds)
        ticks = round(self._now_s * 1000) % 201 if self.model == "CR" else round(self._now_s * 100) % 256
        first = b"\xaf\x1f\x01\xaf\x02\x52\xff\x1f\x20\xaf\xaf\x00" if self.model == "CR" else b"\x13\x01" + bytes(10)
        rest = self.percent, -105, right, -left, right_speed, -left_speed, self.switched_on, 2, self.error, ticks
        return framed(b"\x01" + first + struct.pack(">2xB5h4B", *rest))

    def _reset(self):
        """The battery has been put back, and the rider has pressed the button."""
        self.switched_on, self.holding, self._setpoint = True, False, (0, 0)
        self._on_s = self._report_s = math.inf
