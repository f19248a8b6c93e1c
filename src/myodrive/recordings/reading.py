"""Opens any recording that the product reads."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.files import existing
from myodrive.recordings.bag.messages import is_bag
from myodrive.recordings.bag.reader import open_bag
from myodrive.recordings.opened import OpenedRecording, ReadOptions
from myodrive.recordings.table.reader import open_table
from myodrive.signal.recording import Recording

MAX_LOADED_VALUES = 250_000_000  # 1 GB: a quarter of an hour of 128 channels at 2 kHz.
_AS_WRITTEN = ReadOptions()


def open_recording(path: str | Path, options: ReadOptions = _AS_WRITTEN) -> OpenedRecording:
    """Open a recording of any length, to be read part by part."""
    found = existing(path, "recording")
    with naming(found):
        opened = open_bag(found, options) if is_bag(found) else open_table(found, options)
    return replace(opened, parts=_checked_parts(found, opened.parts))


def read_recording(path: str | Path, options: ReadOptions = _AS_WRITTEN) -> tuple[Recording, list[str]]:
    """Return a whole recording, and what was odd about its file."""
    opened = open_recording(path, options)
    parts, values = [], 0
    for part in opened.parts:
        parts.append(part)
        values += part.samples.size
        if values > MAX_LOADED_VALUES:
            raise InputError(f"'{path}' holds more than {MAX_LOADED_VALUES:,} values; use a shorter recording")
    columns = (np.concatenate([getattr(part, name) for part in parts]) for name in ("times", "samples", "labels"))
    return Recording(str(path), opened.info, *columns), opened.warnings


def _checked_parts(path: Path, parts: Iterator[Recording]) -> Iterator[Recording]:
    empty = True
    with naming(path):
        for part in parts:
            if len(part.times):
                empty = False
                yield part
        if empty:
            raise InputError("it holds no samples; check the path, or record again")


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name in front of whatever is wrong with it."""
    try:
        yield
    except InputError as error:
        raise error if f"'{path}'" in str(error) else InputError(f"'{path}': {error}") from None
