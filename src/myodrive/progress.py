"""A line on stderr that shows how long work is getting on."""

import shutil
import sys
import time
from types import TracebackType

_REDRAW_S, _LOG_S = 0.1, 5.0


class Progress:
    """Redraws one line in a terminal. In a log it adds a line now and then, and none for quick work."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._shown_s = time.monotonic()
        self._drawn = False

    def show(self, text: str, share: float | None = None) -> None:
        now_s = time.monotonic()
        if now_s - self._shown_s < (_REDRAW_S if self._live else _LOG_S):
            return
        self._shown_s, self._drawn = now_s, self._live
        if share is not None:
            filled = round(20 * min(max(share, 0), 1))
            text = f"[{'#' * filled}{'.' * (20 - filled)}] {text}"
        width = shutil.get_terminal_size().columns - 1
        print(f"\r{text[:width]}\x1b[K" if self._live else text + "\n", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._drawn = False

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()
