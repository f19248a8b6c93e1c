"""Opens any recording that the product reads."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.files import existing
from myodrive.recordings.bag.messages import is_bag
from myodrive.recordings.bag.reader import open_bag
from myodrive.recordings.cue_file import read_cues
from myodrive.recordings.edf.header import is_edf
from myodrive.recordings.edf.reader import open_edf
from myodrive.recordings.opened import NO_SAMPLES, OpenedRecording, ReadOptions, Warnings, naming
from myodrive.recordings.otb import is_archive, open_otb
from myodrive.recordings.schedule import relabelled
from myodrive.recordings.table.reader import open_table
from myodrive.signal.recording import Recording

MAX_LOADED_VALUES = 250_000_000  # 1 GB: a quarter of an hour of 128 channels at 2 kHz.
_MAX_LABELS_COMPARED = 1000
_AS_WRITTEN = ReadOptions()


def open_recording(path: str | Path, options: ReadOptions = _AS_WRITTEN) -> OpenedRecording:
    """Open a recording of any length, to be read part by part."""
    found = existing(path, "recording")
    schedule = read_cues(existing(options.cues, "cue schedule")) if options.cues else None
    with naming(found):
        opened = _reader_of(found)(found, options)
    parts = _filled(opened.parts)
    if schedule:
        parts = relabelled(parts, schedule, opened.warnings)
    return replace(opened, parts=_named(found, _noting_misspelt_labels(parts, opened.warnings)))


def read_recording(path: str | Path, options: ReadOptions = _AS_WRITTEN) -> tuple[Recording, list[str]]:
    """Return a whole recording, and what was odd about its file."""
    opened = open_recording(path, options)
    parts, values = [], 0
    for part in opened.parts:
        parts.append(part)
        values += part.samples.size
        if values > MAX_LOADED_VALUES:
            raise InputError(f"'{path}' holds more than {MAX_LOADED_VALUES:,} values; use a shorter recording")
    times, samples, labels = (
        np.concatenate([getattr(part, name) for part in parts]) for name in ("times", "samples", "labels")
    )
    angles = [part.angles for part in parts if part.angles is not None]
    whole = Recording(str(path), opened.info, times, samples, labels, np.concatenate(angles) if angles else None)
    return whole, opened.warnings


def _reader_of(path: Path) -> Callable[[Path, ReadOptions], OpenedRecording]:
    """A file is known by its content, since its name may have been changed."""
    if is_bag(path):
        return open_bag
    with path.open("rb") as file:
        head = file.read(256)
    if is_edf(head):
        return open_edf
    if head.startswith(b"PK\3\4"):
        raise InputError("it is a zip file, as spreadsheets and the old .otb are; unpack it, or save it as CSV")
    return open_otb if is_archive(path) else open_table


def _filled(parts: Iterator[Recording]) -> Iterator[Recording]:
    empty = True
    for part in parts:
        if len(part.times):
            empty = False
            yield part
    if empty:
        raise InputError(NO_SAMPLES)


def _noting_misspelt_labels(parts: Iterator[Recording], warnings: Warnings) -> Iterator[Recording]:
    """`fist`, `Fist` and `fist.` are likely one gesture, but only the user can tell."""
    spellings: dict[str, str] = {}
    for part in parts:
        for label in dict.fromkeys(part.labels.tolist()) if len(spellings) < _MAX_LABELS_COMPARED else ():
            plain = label.casefold().rstrip(".")
            if plain and (first := spellings.setdefault(plain, label)) != label:
                warnings.add(f"'{first}' and '{label}' are read as two labels; if they are one, spell them alike")
        yield part


def _named(path: Path, parts: Iterator[Recording]) -> Iterator[Recording]:
    with naming(path):
        yield from parts
