"""The Myo armband, through the dongle that came with it."""

import math
import re
import struct
import time
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from myodrive.devices.attached import only_port
from myodrive.devices.sensors import bgapi
from myodrive.devices.sensors.bgapi import Dongle, Message
from myodrive.devices.sensors.sensor import DeviceError, Motion, Packet, SensorParameters
from myodrive.errors import InputError
from myodrive.signal.stream import SignalInfo

INFO = SignalInfo(200, tuple(f"emg{n}" for n in range(1, 9)), "counts", device="myo")
SCAN_S = 3.0

_SERVICE = bytes.fromhex("4248124a7f2c4847b9de04a9010006d5")  # In every band's advertisement.
_FIRMWARE, _COMMAND, _IMU, _EMG = 0x17, 0x19, 0x1C, (0x2B, 0x2E, 0x31, 0x34)
_NOTIFY = b"\x01\x00"  # Written to the handle after a value's own.
_NEVER_SLEEP, _SLEEP_WHEN_STILL = b"\x09\x01\x01", b"\x09\x01\x00"
_STREAM = b"\x01\x03\x03\x01\x00"  # Unfiltered EMG, IMU data, and no poses.
_LINK_SETTINGS = struct.pack("<B4H", 0, 6, 6, 64, 0)  # Every 7.5 ms, and lost after 640 ms.
_REASONS = {0x0208: "timeout", 0x0213: "ended by the band", 0x023E: "never established"}
_OPEN_S, _FAREWELL_S = 9.0, 0.3
_GRAVITY_MPS2 = 9.80665
_NO_DONGLE = (
    "no Myo dongle is plugged in; plug in the one that came with the band, since an ordinary Bluetooth adapter "
    "does not work, or name it with port:=PATH"
)


@dataclass(frozen=True)
class MyoParameters(SensorParameters):
    """It needs only `port` and `address`."""


class Myo:
    def __init__(self, parameters: MyoParameters) -> None:
        self._port = parameters.port
        self._address = parameters.address.strip().upper().replace("-", ":")
        if self._address and not re.fullmatch(r"([0-9A-F]{2}:){5}[0-9A-F]{2}", self._address):
            raise InputError(
                f"'{parameters.address}' is no Bluetooth address; write it as D4:1A:2B:3C:4D:5E, "
                "and find it with myodrive devices --scan"
            )
        if parameters.signal != "raw":
            raise InputError("a Myo is read as raw EMG; leave 'signal' out")
        self._dongle: Dongle | None = None
        self._connection: int | None = None
        self._next_turn: int | None = None

    def open(self) -> SignalInfo:
        self.close()
        deadline_s = time.monotonic() + _OPEN_S
        try:
            dongle = self._dongle = Dongle(self._port or only_port("myo", _NO_DONGLE))
            address = self._choose(scan(dongle, self._address))
            self._connect(dongle, address, deadline_s)
            self._check_firmware(dongle, deadline_s)
            for handle in (*_EMG, _IMU):
                self._write(dongle, handle + 1, _NOTIFY, deadline_s)
            for command in (_NEVER_SLEEP, _STREAM):
                self._write(dongle, _COMMAND, command, deadline_s)
        except DeviceError:
            self.close()
            raise
        self._address = address  # A reconnection must never hand the chair to someone else's arm.
        return INFO

    def read(self) -> list[Packet]:
        assert self._dongle
        packets = []
        for message in self._dongle.read():
            self._check_link(message)
            if message.kind != bgapi.VALUE or message.payload[0] != self._connection:
                continue
            handle, data = int.from_bytes(message.payload[1:3], "little"), message.payload[5:]
            if handle in _EMG and len(data) == 16:
                # There is no counter, but the handles take turns.
                turn = _EMG.index(handle)
                skipped = 0 if self._next_turn is None else (turn - self._next_turn) % len(_EMG)
                self._next_turn = turn + 1
                packets.append(Packet(np.frombuffer(data, np.int8).reshape(2, 8).astype(np.float32), 2 * skipped))
            elif handle == _IMU and len(data) == 20:
                packets.append(Packet(np.empty((0, 8), np.float32), motion=_motion(data)))
        return packets

    def close(self) -> None:
        if dongle := self._dongle:
            with suppress(DeviceError):
                if (connection := self._connection) is not None:
                    dongle.send(bgapi.WRITE, self._writing(_COMMAND, _SLEEP_WHEN_STILL))  # Or its battery runs flat.
                    dongle.wait_for(lambda message: message.kind == bgapi.COMPLETED, time.monotonic() + _FAREWELL_S)
                    dongle.send(bgapi.DISCONNECT, bytes([connection]))
                    dongle.wait_for(lambda message: message.kind == bgapi.DISCONNECT, time.monotonic() + _FAREWELL_S)
            dongle.close()
        self._dongle = self._connection = self._next_turn = None

    def _choose(self, bands: list[str]) -> str:
        if self._address in bands or (len(bands) == 1 and not self._address):
            return self._address or bands[0]
        wake = "charge it, move it to wake it, and close Myo Connect on any computer nearby"
        if not bands:
            raise DeviceError(f"the dongle works, but no Myo is advertising; {wake}")
        if self._address:
            raise DeviceError(f"the Myo {self._address} is not advertising, only {', '.join(bands)}; {wake}")
        raise DeviceError(f"several Myos are in range: {', '.join(bands)}; choose yours with address:=ADDRESS")

    def _connect(self, dongle: Dongle, address: str, deadline_s: float) -> None:
        wire_address = bytes.fromhex(address.replace(":", ""))[::-1]
        result, connection = struct.unpack("<HB", dongle.command(bgapi.CONNECT, wire_address + _LINK_SETTINGS))

        def connected(message: Message) -> bool:
            return message.kind == bgapi.STATUS and message.payload[0] == connection and bool(message.payload[1] & 1)

        if result or not dongle.wait_for(connected, deadline_s):
            raise DeviceError(f"the Myo {address} does not accept a connection; charge it and bring it nearer")
        self._connection = connection

    def _check_firmware(self, dongle: Dongle, deadline_s: float) -> None:
        dongle.command(bgapi.READ, struct.pack("<BH", self._connection, _FIRMWARE))
        version = self._await(dongle, bgapi.VALUE, slice(1, 3), _FIRMWARE, deadline_s)[5:]
        if version[:2] == b"\0\0":
            raise DeviceError("this Myo's firmware is older than 1.0 and has no raw EMG; update it with Myo Connect")

    def _write(self, dongle: Dongle, handle: int, data: bytes, deadline_s: float) -> None:
        dongle.command(bgapi.WRITE, self._writing(handle, data))
        if self._await(dongle, bgapi.COMPLETED, slice(3, 5), handle, deadline_s)[1:3] != b"\0\0":
            raise DeviceError(f"the Myo refuses a setting (handle {handle:#x}); update its firmware with Myo Connect")

    def _writing(self, handle: int, data: bytes) -> bytes:
        return struct.pack("<BHB", self._connection, handle, len(data)) + data

    def _await(self, dongle: Dongle, kind: bgapi.Kind, where: slice, handle: int, deadline_s: float) -> bytes:
        """Return the payload of the next event of this kind that names the handle in those bytes."""

        def answers(message: Message) -> bool:
            self._check_link(message)
            return message.kind == kind and int.from_bytes(message.payload[where], "little") == handle

        if not (answer := dongle.wait_for(answers, deadline_s)):
            raise DeviceError("the Myo connected but does not answer; charge it and bring it nearer to the dongle")
        return answer.payload

    def _check_link(self, message: Message) -> None:
        if message.kind == bgapi.DISCONNECTED and message.payload[0] == self._connection:
            self._connection, reason = None, int.from_bytes(message.payload[1:], "little")
            raise DeviceError(
                f"the link to the Myo was lost ({_REASONS.get(reason, f'reason {reason:#06x}')}); "
                "check its charge, and keep it in sight of the dongle"
            )


def scan(dongle: Dongle, wanted: str = "") -> list[str]:
    """Return the addresses of the bands in range, stopping early at the wanted one."""
    dongle.command(bgapi.END_PROCEDURE)
    for connection in range(3):  # A program that was killed leaves its band connected, and so unseen.
        dongle.command(bgapi.DISCONNECT, bytes([connection]))
    dongle.forget()
    dongle.command(bgapi.DISCOVER, b"\x01")
    bands: set[str] = set()
    deadline_s = time.monotonic() + SCAN_S
    while wanted not in bands and (seen := dongle.wait_for(_is_band, deadline_s)):
        bands.add(seen.payload[2:8][::-1].hex(":").upper())
    dongle.command(bgapi.END_PROCEDURE)
    return sorted(bands)


def _is_band(message: Message) -> bool:
    return message.kind == bgapi.SCANNED and _SERVICE in message.payload[11:]


def _motion(data: bytes) -> Motion:
    w, x, y, z, *rest = struct.unpack("<10h", data)
    return Motion(
        orientation=tuple(term / 16384 for term in (x, y, z, w)),
        turn_rates=tuple(math.radians(rate / 16) for rate in rest[3:]),
        acceleration=tuple(_GRAVITY_MPS2 * g / 2048 for g in rest[:3]),
    )
