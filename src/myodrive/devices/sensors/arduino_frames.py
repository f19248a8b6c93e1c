"""Reads the frames of our own sketch. firmware/myoware/myoware.ino describes them."""

import binascii
import struct

import numpy as np

from myodrive.devices.sensors.sensor import DeviceError, Packet
from myodrive.signal.stream import MIN_RATE_HZ

_SYNC = b"\xa5\x5a"
_HEADER = struct.Struct("<2xBHH")
_MAX_CHANNELS, _MAX_ROWS, _MAX_RATE_HZ, _BITS = 6, 5, 1000, 10


class FrameDecoder:
    def __init__(self) -> None:
        self.channels = self.rate = 0  # Until the first frame.
        self._buffer = b""
        self._next_count: int | None = None

    def feed(self, data: bytes) -> list[Packet]:
        buffer, at, packets = self._buffer + data, 0, []
        while at + _HEADER.size <= len(buffer):
            shape, rate, count = _HEADER.unpack_from(buffer, at)
            channels, rows = divmod(shape, 16)
            possible = 1 <= channels <= _MAX_CHANNELS and rows <= _MAX_ROWS and MIN_RATE_HZ <= rate <= _MAX_RATE_HZ
            if not (possible and buffer.startswith(_SYNC, at)):
                at += 1
                continue
            end = at + _HEADER.size + (rows * channels * _BITS + 7) // 8
            if end + 2 > len(buffer):
                break
            if binascii.crc_hqx(buffer[at + 2 : end], 0xFFFF) != int.from_bytes(buffer[end : end + 2], "little"):
                at += 1
                continue
            if self.channels and (channels, rate) != (self.channels, self.rate):
                raise DeviceError("the Arduino's rate or channels have changed; check that the profile still fits")
            self.channels, self.rate = channels, rate
            packets.append(self._packet(buffer[at + _HEADER.size : end], rows, count))
            at = end + 2
        self._buffer = buffer[at:]
        return packets

    def _packet(self, packed: bytes, rows: int, count: int) -> Packet:
        if not rows and self._next_count:
            raise DeviceError("the Arduino has restarted; check its power and its USB cable")
        bits = int.from_bytes(packed, "little")
        values = [bits >> (_BITS * index) & (2**_BITS - 1) for index in range(rows * self.channels)]
        lost = 0 if self._next_count is None else (count - self._next_count) % 2**16
        self._next_count = count + rows
        return Packet(np.array(values, np.float32).reshape(rows, self.channels), lost)
