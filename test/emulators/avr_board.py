"""The chair adapter's real sketch, compiled and run in simavr."""

import ctypes
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from support import sharing
from support.needs import program

HERE = Path(__file__).resolve().parent
SKETCH = HERE.parents[1] / "firmware/chair_adapter/chair_adapter.ino"
CLOCK_HZ = 16_000_000
_CHIPS = {"uno": (b"atmega328p", b"0"), "leonardo": (b"atmega32u4", b"1")}
_FOLDER = tempfile.TemporaryDirectory()


def built(product, *command):
    """Return the bytes of what a command makes in a new folder, for which {} stands."""
    with tempfile.TemporaryDirectory() as folder:
        ran = subprocess.run(
            [str(word).format(folder) for word in command], capture_output=True, text=True, check=False
        )
        assert ran.returncode == 0, ran.stderr[-2000:]
        return Path(folder, product).read_bytes()


def compiled(board, flags=""):
    return built(
        f"{SKETCH.name}.elf",
        *(program("arduino-builder"), "-compile", "-fqbn", f"arduino:avr:{board}", "-tools", "/usr/bin"),
        *("-hardware", "/usr/share/arduino/hardware", "-hardware", "/usr/share/arduino-builder"),
        *(f"-prefs=compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__ {flags}", "-build-path", "{}", SKETCH),
    )


@cache
def _file(name):
    def make():
        if name in _CHIPS:
            return compiled(name, f"-I{HERE}")  # For HID.h.
        program("simavr")
        flags = ("-O2", "-shared", "-fPIC", "-I/usr/include/simavr", "-lsimavr")
        return built(name, program("gcc"), HERE / "avr_board.c", *flags, "-o", "{}/" + name)

    (path := Path(_FOLDER.name, name)).write_bytes(sharing.once(name, make))
    return str(path)


class _Bytes(ctypes.Structure):
    _fields_ = (("size", ctypes.c_int), ("bytes", ctypes.c_ubyte * 8192))

    def take(self):
        taken, self.size = bytes(self.bytes[: self.size]), 0
        return taken


class _State(ctypes.Structure):
    _fields_ = (("serial", _Bytes), ("usb", _Bytes), *((name, ctypes.c_int) for name in ("pins", "beats", "seen")))


class Board:
    def __init__(self, board):
        self._library = library = ctypes.CDLL(_file("avr_board.so"))
        library.board_new.restype, library.board_run.restype = ctypes.POINTER(_State), ctypes.c_long
        chip, uart = _CHIPS[board]
        self._board = library.board_new(_file(board).encode(), chip, ctypes.c_char(uart))
        self.state, self.time_s, self.chair_is_deaf = self._board.contents, 0.0, False

    def run(self, seconds, data=b""):
        cycles = ctypes.c_long(round(seconds * CLOCK_HZ))
        passed = self._library.board_run(self._board, cycles, data, len(data), self.chair_is_deaf)
        assert passed >= 0, "the sketch has crashed"
        self.time_s += passed / CLOCK_HZ

    def hang(self):
        self._library.board_hang(self._board)
