"""The header of an EDF or BDF file, and the data records that it describes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import Warnings
from myodrive.signal.stream import Array

_BDF_MAGIC, _EDF_MAGIC = b"\xffBIOSEMI", b"0       "
_BLOCK_BYTES = 256
# Label, transducer, unit, physical and digital minimum and maximum, filters, samples in a record.
_FIELD_BYTES = (16, 80, 8, 8, 8, 8, 8, 80, 8)
_PART_BYTES = 500_000
MAX_RECORD_BYTES = 64_000_000


@dataclass(frozen=True)
class Signal:
    name: str
    unit: str
    gain: float  # NaN where the header's ranges are unusable.
    offset: float
    first_byte: int  # Within a record.
    per_record: int
    sample_bytes: int

    @property
    def holds_annotations(self) -> bool:
        return self.name.lower() in ("edf annotations", "bdf annotations")

    def bytes_in(self, records: Array) -> Array:
        return records[:, self.first_byte : self.first_byte + self.per_record * self.sample_bytes]

    def counts_in(self, records: Array) -> Array:
        """Return (samples,) from records shaped (records, bytes)."""
        widened = np.zeros((len(records) * self.per_record, 4), np.uint8)
        widened[:, 4 - self.sample_bytes :] = self.bytes_in(records).reshape(-1, self.sample_bytes)
        return widened.view("<i4")[:, 0] >> 8 * (4 - self.sample_bytes)

    def values_in(self, records: Array) -> Array:
        return self.counts_in(records) * self.gain + self.offset


@dataclass(frozen=True)
class Header:
    signals: tuple[Signal, ...]
    record_s: float
    record_bytes: int
    records: int  # The whole ones that the file holds.
    discontinuous: bool


def is_edf(head: bytes) -> bool:
    """A table aligned with spaces may begin as an EDF does, but has no date in the same place."""
    dated = head[168:170].strip().isdigit() and b"\n" not in head[:_BLOCK_BYTES]
    return head.startswith(_BDF_MAGIC) or (head.startswith(_EDF_MAGIC) and dated)


def read_header(path: Path, warnings: Warnings) -> Header:
    with path.open("rb") as file:
        general = file.read(_BLOCK_BYTES)
        count = _count(general[252:256], "number of signals")
        described = file.read(count * _BLOCK_BYTES)
    if len(described) < count * _BLOCK_BYTES:
        raise InputError("it is cut within its header and holds no samples; copy it again")
    signals = _signals(described, count, 3 if general.startswith(_BDF_MAGIC) else 2)
    record_bytes, record_s = sum(each.per_record * each.sample_bytes for each in signals), _number(general[244:252])
    if all(each.holds_annotations for each in signals):
        raise InputError("it holds annotations and no samples; give the file with the signals")
    if not (0 < record_bytes <= MAX_RECORD_BYTES and record_s > 0):
        raise InputError("its header gives data records that last no time or exceed 64 MB; export it again")
    present, left_over = divmod(path.stat().st_size - (count + 1) * _BLOCK_BYTES, record_bytes)
    stated = _number(general[236:244])  # A recorder that never closed the file leaves -1 or 0.
    if present < stated or (left_over and not stated > 0):
        warnings.add(f"it is cut; the first {present * record_s:g} s are read")
    elif 0 < stated < present:
        warnings.add(f"{(present - stated) * record_s:g} s beyond the length that its header states are not read")
    records = int(min(present, stated)) if stated > 0 else present
    return Header(signals, record_s, record_bytes, records, general[195:197] == b"+D")


def record_batches(path: Path, header: Header) -> Iterator[Array]:
    """Yield bytes shaped (records, bytes)."""
    per_batch = max(1, _PART_BYTES // header.record_bytes)
    with path.open("rb") as file:
        file.seek((len(header.signals) + 1) * _BLOCK_BYTES)
        for first in range(0, header.records, per_batch):
            data = file.read(min(per_batch, header.records - first) * header.record_bytes)
            yield np.frombuffer(data, np.uint8).reshape(-1, header.record_bytes)


def _signals(described: bytes, count: int, sample_bytes: int) -> tuple[Signal, ...]:
    """Each field is written for every signal before the next field begins."""
    signals, first_byte = [], 0
    for index in range(count):
        starts = [sum(_FIELD_BYTES[:field]) * count + index * size for field, size in enumerate(_FIELD_BYTES)]
        name, _, unit, *ranges, _, length = (described[at : at + n] for at, n in zip(starts, _FIELD_BYTES, strict=True))
        low, high, low_count, high_count = map(_number, ranges)
        gain = (high - low) / (high_count - low_count) if high_count != low_count and high != low else math.nan
        per_record = _count(length, "number of samples in a record")
        signals.append(
            Signal(_text(name), _text(unit), gain, low - gain * low_count, first_byte, per_record, sample_bytes)
        )
        first_byte += per_record * sample_bytes
    return tuple(signals)


def _text(field: bytes) -> str:
    """The standard allows ASCII only, but writers put a micro sign in several encodings."""
    for micro in ("\xb5".encode(), "\u03bc".encode(), b"\xb5"):
        field = field.replace(micro, b"u")
    return field.decode("latin-1").replace("\0", " ").strip()


def _number(field: bytes) -> float:
    try:
        value = float(_text(field).replace(",", "."))
    except ValueError:
        return math.nan
    return value if math.isfinite(value) else math.nan


def _count(field: bytes, what: str) -> int:
    if not _text(field).isdecimal():
        raise InputError(f"its header is cut or damaged at the {what}; copy or export it again")
    return int(_text(field))
