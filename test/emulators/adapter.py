"""The real sketch in simavr, between a pseudo-terminal and a chair's switch port or Wheelchair Digital Interface."""

import math
import struct

from emulators.avr_board import Board
from emulators.motor_terminal import MotorTerminal

BOOTLOADER_S, _SLICE_S, _RELAY_S = 1.5, 0.005, 0.02
FORWARD, REVERSE, LEFT, RIGHT = 1, 2, 4, 8


class _Adapter(MotorTerminal):
    """`outputs` is the speed in m/s that the chair's controller gives each wheel."""

    radius_m, track_m, timeout_s = 0.17, 0.56, 0.2

    @property
    def outputs(self):
        with self._lock:
            (forward, left), (ahead_mps, back_mps, turn_radps) = self._stick(), self.full
            speed_mps, turning_mps = (
                forward * (ahead_mps if forward > 0 else back_mps),
                left * turn_radps * self.track_m / 2,
            )
            return speed_mps - turning_mps, speed_mps + turning_mps

    @property
    def parameters(self):
        speeds = dict(zip(("full_power_speed_mps", "full_reverse_mps", "full_turn_radps"), self.full, strict=True))
        return {"controller": self.controller, "motor_port": self.port, **speeds}

    def feed(self, data):
        if self._clock() < self._boot_s:  # The bootloader takes them for an upload, and goes on waiting.
            self._boot_s = self._clock() + BOOTLOADER_S
        else:
            self._fed_s = self._clock()
            self._run_board(0.004, data)

    def _advance(self, now_s):
        while self._powered and self._boot_s + self.board.time_s < now_s and self._boot_s < now_s:
            moving = any(self.outputs)
            self._run_board(_SLICE_S)
            self.timeouts += moving and not any(self.outputs) and self._boot_s + self.board.time_s > self._fed_s + 0.15

    def _run_board(self, seconds, data=b""):
        self.board.run(seconds, data)
        self._say(self.board.state.serial.take())
        self._watch()

    def _reset(self):
        self.board, self._boot_s, self._fed_s = Board(self.model), self._clock() + BOOTLOADER_S, -math.inf


class Switches(_Adapter):
    """The module has 9-Way Detect on, so it stops when the relay opens its link."""

    controller, model, full = "switches", "uno", (0.5, 0.25, 0.6)
    latched = False  # Whether the dealer has left latched driving on.
    shorted = 0  # The optocouplers that conduct whatever they are told.

    def plug(self):
        self.power_on()  # Its power comes by that cable.
        super().plug()

    def unplug(self):
        self.power_off()
        super().unplug()

    def _watch(self):
        state = self.board.state
        if state.beats:
            state.beats, self._beaten_s = 0, self.board.time_s
        self.holding = self.board.time_s - self._beaten_s < _RELAY_S
        self._closed = closed = (state.pins >> 2 & 15 | self.shorted) * self.holding
        self._cruising = (
            self.latched and self.holding and not closed & REVERSE and bool(self._cruising or closed & FORWARD)
        )

    def _stick(self):
        forward, reverse, left, right = (bool(self._closed & way) for way in (FORWARD, REVERSE, LEFT, RIGHT))
        return (forward or self._cruising) - reverse, left - right

    def _reset(self):
        super()._reset()
        self.holding, self._beaten_s, self._closed, self._cruising = False, -math.inf, 0, False


class Gamepad(_Adapter):
    """The chair powers the board. It keeps the last axes for ever, and obeys only what has taken control."""

    controller, model, full = "gamepad", "leonardo", (2.0, 1.0, 2.0)

    def _watch(self):
        self._usb += self.board.state.usb.take()
        while len(self._usb) >= 2 and len(self._usb) >= (end := 2 + self._usb[1]):
            kind, content, self._usb = self._usb[:1], self._usb[2:end], self._usb[end:]
            if kind == b"D":  # It has left the bus and come back.
                self.descriptor, self.holding, self._axes, self._buttons = content, False, (0, 0), 0
                continue
            self.reports.append(content)
            _, *self._axes, buttons = struct.unpack("<BbbH", content)
            pressed, self._buttons = buttons & ~self._buttons, buttons
            assert not pressed & ~(1 << 2 | 1 << 12), "no other button is safe to press"
            self.holding = bool(pressed & 1 << 2 or self.holding) and not pressed & 1 << 12

    def _stick(self):
        x, y = self._axes if self.holding else (0, 0)
        return -y / 127, -x / 127

    def _reset(self):
        super()._reset()
        self.holding, self.reports, self._usb = False, [], b""
