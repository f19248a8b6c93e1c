"""A take that is saved as it is made."""

from pathlib import Path
from typing import Any

from myodrive.errors import InputError, MyodriveError
from myodrive.fitting.protocols import Protocol
from myodrive.fitting.take import Take
from myodrive.fitting.take_file import TakeFile
from myodrive.signal.stream import Block, SignalInfo


class Sitting:
    """Keeps a `Take` and its file in step. It is for one thread at a time."""

    def __init__(self, protocol: Protocol, info: SignalInfo, path: Path) -> None:
        self.path = path
        self._take, self._file = Take(protocol, info), TakeFile(path)
        self._closed = False

    @property
    def finished(self) -> bool:
        return self._take.finished

    @property
    def gesture(self) -> str:
        return self._take.gesture

    def status(self) -> dict[str, Any]:
        return self._take.status()

    def feed(self, block: Block) -> None:
        """If the samples cannot be written this raises, and the take is paused until there is room."""
        if self._closed:
            return
        try:
            for part in self._take.feed(block):
                try:
                    self._file.append(part)
                except MyodriveError as error:
                    self._take.pause(lost_since_s=part.times[0])
                    self._take.notice = str(error)
                    raise
        finally:
            self._unlabel()

    def pause(self) -> None:
        self._check_open()
        self._take.pause()
        self._unlabel()

    def resume(self) -> None:
        self._check_open()
        self._take.resume()

    def redo(self, at_s: float | None = None) -> None:
        self._check_open()
        self._take.redo(at_s)
        self._unlabel()

    def close(self) -> None:
        self._closed = True
        self._file.close()

    def __enter__(self) -> "Sitting":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _check_open(self) -> None:
        if self._closed:
            raise InputError("this recording has been closed; start another")

    def _unlabel(self) -> None:
        while self._take.discarded:
            attempt = self._take.discarded[-1]
            self._file.unlabel(attempt.start_s, attempt.end_s)
            self._take.discarded.pop()
