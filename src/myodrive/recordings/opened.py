"""What every file format gives back, and what a user may tell it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from myodrive.errors import InputError, suggest
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import SignalInfo

NO_SAMPLES = "it holds no samples; check the path, or record again"
_MAX_WARNINGS = 20
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\0\u200b\ufeff]")  # Terminal colours, padding and zero-width marks.


@dataclass(frozen=True)
class ReadOptions:
    """Overrides what the file says, or supplies what it leaves out."""

    rate: float | None = None
    channels: tuple[str, ...] = ()  # Names, or positions counted from 1.
    label: str | None = None
    signal: str | None = None
    topic: str | None = None  # The EMG's, in a bag.
    angle: str | None = None
    cues: str | None = None  # The path of a schedule, whose labels replace the file's own.


class Warnings(list[str]):
    """What was odd about a file. A file that is odd on every line must not fill the memory."""

    def add(self, text: str) -> None:
        if len(self) < _MAX_WARNINGS and text not in self:
            self.append(text)
        elif len(self) == _MAX_WARNINGS:
            self.append("further warnings are not shown")


@dataclass(frozen=True)
class OpenedRecording:
    """A recording that is read as `parts` is iterated. Its warnings are complete only after that."""

    info: SignalInfo
    parts: Iterator[Recording]
    warnings: Warnings
    origin_s: float = 0.0  # A stamp in its bag, less this, is a time in the recording.


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name in front of whatever is wrong with it."""
    try:
        yield
    except InputError as error:
        raise error if f"'{path}'" in str(error) else InputError(f"'{path}': {error}") from None
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror or error}; check the file") from error


def find_column(wanted: str, names: Sequence[str]) -> int:
    """Return the index of the column that the user named or numbered."""
    folded = [name.casefold() for name in names]
    if wanted.casefold() in folded:
        return folded.index(wanted.casefold())
    if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise InputError(f"there is no column '{wanted}'; {suggest(wanted, names[:20])}")


def find_channels(wanted: Sequence[str], names: Sequence[str]) -> list[int]:
    columns = [find_column(name, names) for name in wanted]
    if len(set(columns)) < len(columns):
        raise InputError("--channels names a column twice; name each once")
    return columns


def tidy_label(text: str) -> str:
    """Return a label without the marks that editors and spreadsheets leave on it."""
    text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
    label = " ".join(text.split()).strip("'\"").removesuffix(".0")
    if label.casefold() in ("nan", "na", "n/a", "#n/a", "null", "-"):
        return ""
    return REST_NAME if label.casefold() == REST_NAME else label
