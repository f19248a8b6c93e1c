"""Writes recordings in the project's own CSV format."""

import csv
import gzip
import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import IO

import numpy as np

from myodrive.files import atomic_write
from myodrive.signal.recording import Recording
from myodrive.signal.stream import SignalInfo

_FORMULA_MARKS = ("=", "+", "-", "@")


def write_recording(path: Path, info: SignalInfo, parts: Iterable[Recording]) -> None:
    """Write whole or not at all. A name that ends in .gz is compressed."""
    opener = gzip.open if path.suffix.lower() == ".gz" else open
    with atomic_write(path) as scratch, opener(scratch, "wt", encoding="utf-8", newline="") as file:
        remaining = iter(parts)
        first = list(itertools.islice(remaining, 1))
        write_header(file, info, any(part.angles is not None for part in first))
        for part in itertools.chain(first, remaining):
            write_rows(file, part)


def write_header(file: IO[str], info: SignalInfo, with_angles: bool = False) -> None:
    notes = {"rate": f"{info.rate:.10g}", "signal": info.signal, "unit": info.unit, "device": info.device}
    for key, value in (notes | {"grid": info.grid}).items():
        if value:
            file.write(f"# {key}: {' '.join(value.replace(',', ' ').split())}\n")
    names = ["time", *map(_as_text, info.channels), *["angle"] * with_angles, "label"]
    csv.writer(file, lineterminator="\n").writerow(names)


def write_rows(file: IO[str], part: Recording) -> None:
    # The shortest digits that give the same float32 back, which is all that the stages see.
    numbers = part.samples if part.angles is None else np.column_stack([part.samples, part.angles])
    values = np.asarray(numbers, np.float32).astype(str).tolist()
    rows = zip(part.times.tolist(), values, part.labels.tolist(), strict=True)
    csv.writer(file, lineterminator="\n").writerows([f"{time:.6f}", *row, _as_text(label)] for time, row, label in rows)


def _as_text(name: str) -> str:
    """Keep a spreadsheet from running a name as a formula."""
    return "'" + name if name.startswith(_FORMULA_MARKS) else name
