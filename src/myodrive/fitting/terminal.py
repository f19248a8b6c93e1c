"""Shows a take in a terminal, and reads single keys."""

import math
import os
import select
import shutil
import sys
import termios
import textwrap
import tty
from typing import Any

from myodrive.errors import one_line
from myodrive.signal.recording import REST_NAME

_KEYS = "r: redo the last repetition    space: pause    Ctrl-C: stop and keep"
_OWN_SCREEN, _OLD_SCREEN = "\x1b[?1049h\x1b[?25l", "\x1b[?25h\x1b[?1049l"
_BAR = 40
# Each digit is five rows of three dots, and a row is an octal digit.
_DIGITS = ("75557", "26227", "71747", "71717", "55711", "74717", "74757", "71111", "75757", "75717")


class Terminal:
    """Where stdout is no terminal it prints a line for each cue, and where stdin is none there are no keys."""

    def __init__(self) -> None:
        self.live = sys.stdout.isatty()
        self._modes: list[Any] | None = None
        self._step, self._shown = -1, ""

    def __enter__(self) -> "Terminal":
        if sys.stdin and sys.stdin.isatty():
            self._modes = termios.tcgetattr(sys.stdin)
            tty.setcbreak(sys.stdin)
        if self.live:
            print(end=_OWN_SCREEN, flush=True)
        return self

    def __exit__(self, *_: object) -> None:
        if self._modes:
            termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, self._modes)
        if self.live:
            print(end=_OLD_SCREEN, flush=True)

    def key(self) -> str:
        if self._modes and select.select([sys.stdin], [], [], 0)[0]:
            return os.read(sys.stdin.fileno(), 1).decode(errors="ignore").lower()
        return ""

    def show(self, status: dict[str, Any], problem: str) -> None:
        if not status["cue"]:
            return
        if self.live:
            rows = screen(status, problem, shutil.get_terminal_size().columns - 1)
            text = "\x1b[H" + "".join(f"{row}\x1b[K\n" for row in rows) + "\x1b[J"
        else:
            cue, news = status["cue"], one_line(problem or status["notice"])
            words = "Paused" if status["state"] == "paused" else f"{cue['words']} ({cue['duration_s']:.3g} s)"
            text = f"{status['repetition']}/{status['repetitions']} {words} {news}".rstrip() + "\n"
        if text != self._shown:
            print(end=text + "\a" * (self.live and status["step"] != self._step), flush=True)
            self._step, self._shown = status["step"], text


def screen(status: dict[str, Any], problem: str, width: int) -> list[str]:
    cue, following = status["cue"], status["next"]
    words = {"paused": "Paused", "waiting": "Waiting for the signal"}.get(status["state"], cue["words"])
    # A filled banner means act, which can be seen from the corner of an eye and without colour.
    style = "1;7" if status["state"] == "recording" and cue["gesture"] not in (REST_NAME, "recovery") else "1"
    banner = [f"\x1b[{style}m{row.center(width)}\x1b[0m" for row in ("", *textwrap.wrap(words.upper(), width), "")]
    minutes, seconds = divmod(math.ceil(status["remaining_s"]), 60)
    rows = [
        "",
        *_big(math.ceil(status["left_s"])),
        "",
        _effort(status["level"], cue["target"]),
        f"Next: {following['words']}" if following else "",
        "",
        f"[{'#' * round(_BAR * status['progress']):.<{_BAR}}]",
        f"repetition {status['repetition']} of {status['repetitions']}, {minutes}:{seconds:02} left",
        "",
        *(textwrap.wrap(one_line(problem or status["notice"]), width) or [""]),
        "",
        _KEYS,
    ]
    return ["", *banner, *(row.center(width)[:width] for row in rows)]


def _big(number: int) -> list[str]:
    dots = str.maketrans({"0": "  ", "1": "##"})
    return ["  ".join(f"{int(_DIGITS[int(d)][row]):03b}".translate(dots) for d in str(number)) for row in range(5)]


def _effort(level: float | None, target: float | None) -> str:
    """The target stands in the middle of the bar."""
    if level is None or not target:
        return ""
    bar = f"{'#' * min(round(_BAR * level / (2 * target)), _BAR):.<{_BAR}}"
    return f"[{bar[: _BAR // 2]}|{bar[_BAR // 2 :]}] {level:4.0%}, aim for {target:.0%}"
