"""A serial port that never waits for input, has control lines, and is opened again when it has been lost."""

import errno
import math
import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from myodrive.devices.motors.understudy import Understudy
from myodrive.devices.sensors.sensor import DeviceError
from myodrive.devices.serial_port import SerialPort

RETRY_S = 1.0
_LOOPBACK = "loop://"  # pyserial's port without hardware, whose CTS follows RTS.
_MAX_QUEUED_WRITES = 10


class _PolledPort(SerialPort):
    def __init__(self, path: str, baud: int) -> None:
        if path == _LOOPBACK:
            import serial

            self.path, self._serial = path, serial.serial_for_url(path, baud)
        else:
            super().__init__(path, baud)

    @property
    def serial(self) -> Any:
        return self._serial


class KeptPort:
    """While the port is not open, its use raises DeviceError with the reason."""

    def __init__(self, path: str, baud: int, stop_bits: int = 1, last_words: bytes = b"") -> None:
        """`last_words` are sent if this process dies, or stops calling `keep_open`."""
        self._path, self._baud, self._stop_bits, self._last_words = path, baud, stop_bits, last_words
        self._understudy: Understudy | None = None
        self._port: _PolledPort | None = None
        self._problem, self._retry_s, self._now_s = f"{path} is not open yet", -math.inf, 0.0
        self._queued_writes = 0

    @property
    def serial(self) -> Any:
        if not self._port:
            raise DeviceError(self._problem)
        return self._port.serial

    def keep_open(self, now_s: float) -> None:
        self._now_s = now_s
        if self._understudy:
            self._understudy.reassure()
        if self._port or now_s < self._retry_s:
            return
        try:
            self._port, self._queued_writes = _PolledPort(self._path, self._baud), 0
            with self._dropped_on_failure():
                self.serial.timeout, self.serial.stopbits = 0, self._stop_bits
                if self._last_words and self._path != _LOOPBACK:
                    self._understudy = Understudy(self.serial.fileno(), self._last_words)
        except DeviceError as error:
            self._problem, self._retry_s = str(error), now_s + RETRY_S

    def read(self) -> bytes:
        with self._dropped_on_failure():
            return bytes(self.serial.read(4096))

    def write(self, data: bytes) -> None:
        with self._dropped_on_failure():
            self._queued_writes = self._queued_writes + 1 if self.serial.out_waiting else 0
            if self._queued_writes > _MAX_QUEUED_WRITES:
                raise TimeoutError("it takes no more bytes")
            self.serial.write(data)

    def line(self, name: str) -> bool:
        """Return whether a control line is asserted, as RTS is from the moment that the port opens."""
        try:
            return bool(getattr(self.serial, name))
        except OSError as error:
            if error.errno != errno.ENOTTY:
                self._drop(error)
                raise DeviceError(self._problem) from None
            raise DeviceError(f"{self._path} has no {name.upper()} line; use an adapter that has one") from None

    def close(self) -> None:
        if self._understudy:
            self._understudy.dismiss()
        if self._port:
            self._port.close()
        self._port = self._understudy = None

    @contextmanager
    def _dropped_on_failure(self) -> Iterator[None]:
        try:
            yield
        except (OSError, termios.error) as error:
            self._drop(error)
            raise DeviceError(self._problem) from None

    def _drop(self, cause: Exception) -> None:
        with suppress(OSError, termios.error):
            self.serial.reset_output_buffer()  # Or old commands would still go out.
        self.close()
        self._problem = f"{self._path} was lost ({cause}); check the cable and the hub"
        self._retry_s = self._now_s + RETRY_S
