"""A serial port that one program holds at a time, and whose failures say what to do."""

import errno
import os
import stat
import termios
from contextlib import suppress
from pathlib import Path

from myodrive.devices.sensors.sensor import READ_WAIT_S, DeviceError

_WRITE_WAIT_S = 1.0
_CLOSE_IT = "close that program (a serial monitor, the vendor's app or a second driver)"


class SerialPort:
    """Opens at once, dropping whatever had come before."""

    def __init__(self, path: str, baud: int) -> None:
        import serial

        self.path = path
        check_port(path)
        try:
            self._serial = serial.Serial(path, baud, timeout=READ_WAIT_S, write_timeout=_WRITE_WAIT_S, exclusive=True)
        except (OSError, ValueError, termios.error) as error:
            if getattr(error, "errno", None) in (errno.EBUSY, errno.EAGAIN):
                raise DeviceError(busy_message(path)) from None
            raise DeviceError(
                f"{path} does not open as a serial port at {baud} baud ({error}); check it with myodrive devices"
            ) from None

    def read(self) -> bytes:
        """Return what has come, waiting for up to `READ_WAIT_S` for the first byte."""
        try:
            first = self._serial.read(1)
            return bytes(first and first + self._serial.read(self._serial.in_waiting))
        except OSError:
            raise self._vanished() from None

    def write(self, data: bytes) -> None:
        try:
            self._serial.write(data)
        except OSError:
            raise self._vanished() from None

    def close(self) -> None:
        with suppress(OSError):
            self._serial.close()

    def _vanished(self) -> DeviceError:
        return DeviceError(f"{self.path} has vanished, or another program is reading it; check the cable and the hub")


def check_port(path: str) -> None:
    """Raise DeviceError if the port is missing or closed to this user. It is not opened, which would reset a board."""
    try:
        mode = os.stat(path).st_mode
    except PermissionError:
        raise DeviceError(f"no permission to reach {path}; check the permissions of its folder") from None
    except (OSError, ValueError):
        fix = "plug the device in, and find its port with myodrive devices"
        if "/" not in path:
            fix = f"give the whole path, such as /dev/{path}"
        raise DeviceError(f"there is no port {path}; {fix}") from None
    if not stat.S_ISCHR(mode):
        raise DeviceError(f"{path} is not a serial port; find the right one with myodrive devices")
    if not os.access(path, os.R_OK | os.W_OK):
        raise DeviceError(f"no permission to open {path}; run 'sudo usermod -aG dialout $USER', then log in again")


def holder_of(path: str) -> str:
    """Name another process that has the port open. Only root sees those of other users."""
    target = os.path.realpath(path)
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            for descriptor in (process / "fd").iterdir() if process.name != str(os.getpid()) else ():
                with suppress(OSError):
                    if os.readlink(descriptor) == target:
                        return f"{(process / 'comm').read_text(errors='replace').strip()} (process {process.name})"
    return ""


def busy_message(path: str) -> str:
    return f"{path} is in use by {holder_of(path) or 'another program'}; {_CLOSE_IT}"
