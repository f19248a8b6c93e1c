"""Bluegiga's BGAPI, as far as a Myo needs it: how to talk to a BLED112 dongle."""

import struct
import time
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from myodrive.devices.sensors.sensor import DeviceError
from myodrive.devices.serial_port import SerialPort

Kind = tuple[int, int, int]  # Type, class and id. A command and its response are of one kind.
DISCONNECT, READ, WRITE = (0, 3, 0), (0, 4, 4), (0, 4, 5)
DISCOVER, CONNECT, END_PROCEDURE = (0, 6, 2), (0, 6, 3), (0, 6, 4)
STATUS, DISCONNECTED = (0x80, 3, 0), (0x80, 3, 4)
COMPLETED, VALUE, SCANNED = (0x80, 4, 1), (0x80, 4, 5), (0x80, 6, 0)

_FIXED_BYTES = {DISCONNECT: 3, READ: 3, WRITE: 3, DISCOVER: 2, CONNECT: 3, END_PROCEDURE: 2}
_FIXED_BYTES |= {STATUS: 16, DISCONNECTED: 3, COMPLETED: 5, VALUE: 5, SCANNED: 11}
_WITH_DATA = (VALUE, SCANNED)  # Their last fixed byte is the length of what follows.
_MAX_DATA_BYTES = 31
_RESPONSE_WAIT_S = 3.0


class Message(NamedTuple):
    kind: Kind
    payload: bytes


class MessageSplitter:
    """There is no sync byte or checksum, so a message is known by a kind and lengths that agree."""

    def __init__(self) -> None:
        self._buffer = b""

    def feed(self, data: bytes) -> list[Message]:
        buffer, at, messages = self._buffer + data, 0, []
        while at + 4 <= len(buffer):
            kind, length = (buffer[at], buffer[at + 2], buffer[at + 3]), buffer[at + 1]
            fixed = _FIXED_BYTES.get(kind)
            if fixed is None or not 0 <= length - fixed <= (_MAX_DATA_BYTES if kind in _WITH_DATA else 0):
                at += 1
                continue
            payload = buffer[at + 4 : at + 4 + length]
            if len(payload) < length:
                break
            if kind in _WITH_DATA and payload[fixed - 1] != length - fixed:
                at += 1
                continue
            messages.append(Message(kind, payload))
            at += 4 + length
        self._buffer = buffer[at:]
        return messages


class Dongle:
    def __init__(self, path: str) -> None:
        self._port = SerialPort(path, 115_200)  # It is USB throughout, and ignores the rate.
        self._splitter = MessageSplitter()
        self._unread: deque[Message] = deque()

    def send(self, kind: Kind, payload: bytes = b"") -> None:
        self._port.write(struct.pack("4B", kind[0], len(payload), *kind[1:]) + payload)

    def command(self, kind: Kind, payload: bytes = b"") -> bytes:
        """Return the response. Events that overtake it stay to be read."""
        self.send(kind, payload)
        deadline_s = time.monotonic() + _RESPONSE_WAIT_S
        while not (response := next((message for message in self._unread if message.kind == kind), None)):
            if not self._receive_before(deadline_s):
                raise DeviceError(
                    f"{self._port.path} does not answer as a Myo dongle; "
                    "unplug it and plug it in again, and check the port with myodrive devices"
                )
        self._unread.remove(response)
        return response.payload

    def wait_for(self, wanted: Callable[[Message], bool], deadline_s: float) -> Message | None:
        """Return the first such message, dropping those before it, or nothing at the deadline."""
        while self._unread or self._receive_before(deadline_s):
            if self._unread and wanted(message := self._unread.popleft()):
                return message
        return None

    def read(self) -> list[Message]:
        messages = list(self._unread) or self._splitter.feed(self._port.read())
        self._unread.clear()
        return messages

    def forget(self) -> None:
        self._unread.clear()

    def close(self) -> None:
        self._port.close()

    def _receive_before(self, deadline_s: float) -> bool:
        if time.monotonic() >= deadline_s:
            return False
        self._unread.extend(self._splitter.feed(self._port.read()))
        return True
