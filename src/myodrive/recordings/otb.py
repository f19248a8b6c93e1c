"""Reads OT Bioelettronica's OTB+ archives in place: a tar of NAME.sig, described by NAME.xml."""

import re
import tarfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import OpenedRecording, ReadOptions, Warnings, find_channels
from myodrive.recordings.timing import SampleClock, Timing
from myodrive.signal.counter import PacketCounter
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, SignalInfo

_MAX_XML_BYTES, _MAX_COLUMNS, _MAX_MEMBERS = 5_000_000, 4096, 10_000
_PART_BYTES = 500_000
_DAMAGED = (tarfile.TarError, EOFError, zlib.error)
# The converter's range in volts over the gain, at 16 bits. The vendor's reader goes by the model too, not by `Gain`.
_SPAN_V = {"quattrocento": 5 / 150, "quattro": 5 / 150, "due": 5 / 200, "due+": 3.3 / 202, "quattro+": 3.3 / 202}
_SESSANTAQUATTRO_SPAN_V = 4.8 / 256  # Also the Muovi's. At 24 bits the gain is 1, so a count is the same.
_NOT_EMG = re.compile(r"aux|control|quaternion|ramp|buffer|trigger|load ?cell|direct connection|accelero", re.I)
_GRID_13X5 = re.compile(r"MM1305", re.IGNORECASE)
_GRID_CHANNELS, _RAMP_MODULUS = 64, 2**16


@dataclass(frozen=True)
class _Column:
    index: int
    is_emg: bool
    on_grid: bool
    uv_per_count: float


@dataclass(frozen=True)
class _Description:
    device: str
    rate: float
    width: int
    sample_type: str
    columns: list[_Column]


def is_archive(path: Path) -> bool:
    try:
        with tarfile.open(path) as archive:
            return archive.next() is not None
    except _DAMAGED:
        return False


def open_otb(path: Path, options: ReadOptions) -> OpenedRecording:
    if options.label or options.angle:
        raise InputError("an OTB+ archive has no column of labels or angles; give labels with --cues")
    warnings = Warnings()
    member, described = _find_signal(path, warnings)
    emg = [column for column in described.columns if column.is_emg]
    if not emg:
        raise InputError("it holds only auxiliary channels; give a recording of EMG")
    names = [f"ch{number}" for number in range(1, len(emg) + 1)]
    picked = find_channels(options.channels, names) or list(range(len(emg)))
    chosen = [emg[index] for index in picked]
    info = SignalInfo(
        rate=options.rate or described.rate,
        channels=tuple(names[index] for index in picked),
        unit="uV",
        signal=options.signal or "raw",
        device=described.device,
        grid=_grid(chosen, [column for column in emg if column.on_grid]),
    )

    def parts() -> Iterator[Recording]:
        clock, counter = SampleClock(Timing(info.rate), warnings), PacketCounter(_RAMP_MODULUS)
        indices, scales = [column.index for column in chosen], [column.uv_per_count for column in chosen]
        ramp = None
        for number, rows in enumerate(_rows(path, member, described, warnings)):
            ramp = ramp if number else _ramp_column(rows, described)
            times = clock.times(len(rows), lost_before=None if ramp is None else counter.lost_before(rows[:, ramp]))
            yield Recording(str(path), info, times, rows[:, indices] * scales, np.full(len(rows), "", object))
        clock.finish()

    return OpenedRecording(info, parts(), warnings)


def _grid(chosen: list[_Column], on_grids: list[_Column]) -> str:
    """The map holds only for whole grids in their own order."""
    grids = [on_grids[first : first + _GRID_CHANNELS] for first in range(0, len(on_grids), _GRID_CHANNELS)]
    by_size = {_GRID_CHANNELS: "13x5", 2 * _GRID_CHANNELS: "2x13x5"}
    return by_size.get(len(chosen), "") if chosen in (on_grids, *grids) else ""


def _ramp_column(rows: Array, described: _Description) -> int | None:
    """Return the control channel that counts samples."""
    others = [column.index for column in described.columns if not column.is_emg] if len(rows) > 20 else []
    return next((index for index in others if np.mean(np.diff(rows[:, index]) == 1) > 0.9), None)


def _find_signal(path: Path, warnings: Warnings) -> tuple[tarfile.TarInfo, _Description]:
    members: dict[str, tarfile.TarInfo] = {}
    with tarfile.open(path) as archive:
        with suppress(*_DAMAGED):  # What comes before a cut may be all that is needed.
            for _, member in zip(range(_MAX_MEMBERS), archive, strict=False):
                if member.isfile():
                    members[member.name.lower()] = member
        names = sorted(name[:-4] for name in members if name.endswith(".sig") and f"{name[:-4]}.xml" in members)
        if not names:
            raise InputError(
                "it is an archive with no NAME.sig and NAME.xml, so it is cut or is not OTB+; "
                "copy it again, or export it as CSV"
            )
        signal, xml = members[f"{names[0]}.sig"], members[f"{names[0]}.xml"]
        if len(names) > 1:
            warnings.add(f"it holds {len(names)} recordings, and only the first, {signal.name}, is read")
        try:
            file = archive.extractfile(xml)
            return signal, _describe(ElementTree.fromstring(file.read(_MAX_XML_BYTES) if file else b""))
        except (ElementTree.ParseError, LookupError, ValueError, *_DAMAGED) as error:
            raise InputError(f"its {xml.name} is cut or describes no OTB+ signal; copy or export it again") from error


def _describe(device: ElementTree.Element) -> _Description:
    model = device.get("Name", "").partition(";")[0].strip().lower()
    columns = []
    for adapter in device.iterfind("Channels/Adapter"):
        kind = adapter.get("ID", "").partition(";")[0].strip().lower()
        span_v = _SPAN_V.get(kind if model == "syncstation" else model, _SESSANTAQUATTRO_SPAN_V)
        for channel in adapter.iterfind("Channel"):
            words = f"{kind} {channel.get('ID', '')} {channel.get('Description', '')}"
            index = int(adapter.attrib["ChannelStartIndex"]) + int(channel.attrib["Index"])
            columns.append(
                _Column(index, not _NOT_EMG.search(words), bool(_GRID_13X5.search(words)), span_v / 2**16 * 1e6)
            )
    width = int(device.get("DeviceTotalChannels", len(columns)))
    if not (columns and width <= _MAX_COLUMNS and all(0 <= column.index < width for column in columns)):
        raise ValueError("channels")
    rate = float(device.attrib["SampleFrequency"].replace(",", "."))
    sample_type = "<i4" if int(device.attrib["ad_bits"]) > 16 else "<i2"
    return _Description(model, rate, width, sample_type, sorted(columns, key=lambda column: column.index))


def _rows(path: Path, member: tarfile.TarInfo, described: _Description, warnings: Warnings) -> Iterator[Array]:
    """Yield counts shaped (samples, columns)."""
    row_bytes = described.width * np.dtype(described.sample_type).itemsize
    part_bytes, left = _PART_BYTES // row_bytes * row_bytes, member.size
    with tarfile.open(path) as archive, suppress(*_DAMAGED):
        stream = archive.fileobj  # Unlike extractfile's, it gives the bytes up to a cut.
        assert stream is not None
        stream.seek(member.offset_data)
        while rows := len(data := stream.read(min(part_bytes, left))) // row_bytes:
            left -= rows * row_bytes
            yield np.frombuffer(data, described.sample_type, rows * described.width).reshape(rows, -1)
            if len(data) % row_bytes:
                break
    if left:
        warnings.add(f"it is cut; the first {(member.size - left) // row_bytes} samples are read")
