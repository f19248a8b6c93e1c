"""The chair adapter's sketch in simavr, told frames that are made here from its own description."""

import itertools
import struct

import numpy as np
import pytest

from emulators.adapter import FORWARD, LEFT, REVERSE, RIGHT
from emulators.avr_board import Board, compiled


def with_crc(data):
    remainder = int.from_bytes(data + b"\0", "big")
    while remainder > 255:
        remainder ^= 0x107 << remainder.bit_length() - 9
    return data + bytes([remainder])


class Host:
    def __init__(self, model):
        self.model, self.board, self._counts = model, Board(model), itertools.count(1)
        self._usb = b""
        self.board.run(0.1)

    def frame(self, forward=0, left=0, holding=1):
        return with_crc(struct.pack("3B2b", 0xA5, next(self._counts) % 256, holding, forward, left))

    def tell(self, *command, times=4, **named):
        for _ in range(times):
            self.board.run(0.02, self.frame(*command, **named))

    @property
    def packets(self):
        """The descriptors and reports that the chair has had, each after its letter."""
        self._usb += self.board.state.usb.take()
        found, rest = [], self._usb
        while len(rest) > 1 and len(rest) >= 2 + rest[1]:
            found, rest = [*found, rest[:1] + rest[2 : 2 + rest[1]]], rest[2 + rest[1] :]
        return found

    @property
    def moves(self):
        if self.model == "uno":
            return bool(self.board.state.pins & 0x3C)
        return self.packets[-1][:1] == b"R" and any(self.packets[-1][2:4])

    def drive(self):
        self.tell()
        self.tell(127)
        assert self.moves
        return self

    def assert_stands_until_told_to_stand(self):
        assert not self.moves
        self.tell(127, times=20)
        assert not self.moves
        self.drive()


@pytest.mark.parametrize("model", ["uno", "leonardo"])
class TestBothBoards:
    def test_it_starts_open(self, model):
        Host(model).assert_stands_until_told_to_stand()

    def test_it_opens_within_200_ms_of_the_last_frame(self, model):
        host = Host(model).drive()
        host.board.run(0.15)
        assert host.moves
        host.board.run(0.02)
        host.assert_stands_until_told_to_stand()

    def test_a_repeated_frame_is_silence(self, model):
        host = Host(model).drive()
        frame = host.frame(127)
        for _ in range(10):
            host.board.run(0.02, frame)
        host.assert_stands_until_told_to_stand()

    def test_any_flipped_bit_or_impossible_frame_opens_it_at_once(self, model):
        host = Host(model)
        flipped = [(int.from_bytes(host.frame(127), "big") ^ 1 << bit).to_bytes(6, "big") for bit in range(48)]
        for bad in [
            *flipped,
            host.frame(127, holding=0),
            host.frame(127, holding=2),
            host.frame(-128),
            host.frame(1, -128),
        ]:
            host.drive().board.run(0.005, bad)
            assert not host.moves, bad

    def test_noise_moves_nothing(self, model):
        host, random = Host(model), np.random.default_rng(0)
        for _ in range(200):
            host.board.run(0.02, random.bytes(40))
            assert not host.moves

    def test_a_sketch_that_hangs_is_reset(self, model):
        host = Host(model).drive()
        host.board.hang()
        host.board.state.beats = 0
        host.board.run(0.1)
        assert host.board.state.beats <= 1
        host.assert_stands_until_told_to_stand()


def test_each_way_closes_its_own_pin_and_opposites_are_never_closed_together():
    host, ways = Host("uno"), [*itertools.product((127, 0, -127), repeat=2)]
    host.tell()
    for first, (forward, left) in itertools.product(ways, ways):
        host.tell(*first, times=1)
        host.tell(forward, left, times=1)
        closed = {127: FORWARD, 0: 0, -127: REVERSE}[forward] | {127: LEFT, 0: 0, -127: RIGHT}[left]
        assert host.board.state.pins >> 2 & 15 == closed
    seen = [state for state in range(16) if host.board.state.seen >> state & 1]
    assert seen == [state for state in range(16) if 3 not in (state & 3, state >> 2)]


def test_the_heartbeat_runs_at_500_hz_only_while_the_chair_is_held():
    host = Host("uno")
    host.tell(holding=0)
    assert host.board.state.beats == 0
    host.tell(times=50)
    assert host.board.state.beats == pytest.approx(1000, rel=0.05)
    host.board.run(0.18)
    host.board.state.beats = 0
    host.board.run(1)
    assert (host.board.state.beats, host.board.state.pins) == (0, 0)


def test_the_gamepad_centres_takes_control_drives_and_gives_it_up():
    host = Host("leonardo")
    host.tell(holding=0)
    host.tell(64, times=6)
    host.tell(-127, 127)
    host.board.run(0.3)
    reports = [report[2:].hex(" ") for report, _ in itertools.groupby(host.packets[1:])]
    centred, give_up = "00 00 00 00", "00 00 00 10"
    driving = ["00 00 04 00", centred, "00 c0 00 00", "81 7f 00 00"]
    assert reports == [centred, give_up, centred, *driving, give_up, centred]


def test_the_gamepad_declares_what_it_reports():
    descriptor = Host("leonardo").packets[0][1:]
    items = [*zip(descriptor[:-1:2], descriptor[1::2], strict=True)]
    assert (items[:2], descriptor[-1]) == ([(0x05, 1), (0x09, 5)], 0xC0), "a gamepad, and no joystick"
    settings, bits = {}, []
    for tag, value in items:
        settings[tag] = value
        bits += [settings[0x75] * settings[0x95]] if tag == 0x81 else []
    assert (bits, settings[0x85]) == ([16, 15, 1], 1)


def test_the_gamepad_builds_with_arduinos_own_usb_library():
    assert b"PluggableUSB" in compiled("leonardo")
