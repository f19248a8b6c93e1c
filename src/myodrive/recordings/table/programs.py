"""The tables of particular programs, whose columns have no names or misleading ones."""

import re
from dataclasses import replace

import numpy as np

from myodrive.recordings.opened import ReadOptions, Warnings
from myodrive.recordings.table.columns import Columns, find_columns, numbered_names
from myodrive.recordings.table.layout import Layout
from myodrive.signal.stream import Array

MYO_RATE_HZ = 200.0
# For each width of a BrainFlow table: its EMG channels, and the rates of the boards that write it.
_BRAINFLOW = {24: (8, (250, 1000)), 32: (16, (125, 250, 1000)), 15: (4, (200,)), 25: (4, (1600,)), 11: (8, (500,))}
_YEAR_2001_S = 1e9


def identify_columns(layout: Layout, head: Array, options: ReadOptions, warnings: Warnings) -> Columns:
    """`head` is the first rows, shaped (rows, columns), with NaN for text."""
    if is_openbci(layout):
        return _openbci(layout)
    width = layout.width - layout.open_ended
    for board in (width, layout.width):  # An empty last column may also be the markers.
        if not layout.header and board in _BRAINFLOW and np.mean(head[:, board - 2] > _YEAR_2001_S) > 0.5:
            return _brainflow(board, head[:, board - 2])
    packed = width in (64, 65) and options.rate in (None, MYO_RATE_HZ) and not options.channels
    if packed and not layout.stated_rate and _fits_a_myo(head[:, :64]):
        warnings.add("a row is read as 8 samples of a Myo's 8 channels; if it is 64 channels, give --rate")
        label = 64 if width > 64 else None
        return _myo(Columns(tuple(range(64)), numbered_names(8), label=label, samples_per_row=8, rate=MYO_RATE_HZ))
    columns = find_columns(layout, head, warnings)
    return _myo(replace(columns, rate=MYO_RATE_HZ)) if _is_myo_capture(columns, head) else columns


def is_openbci(layout: Layout) -> bool:
    return re.search(r"%\s*OpenBCI Raw", layout.preamble, re.IGNORECASE) is not None


def _openbci(layout: Layout) -> Columns:
    names = [name.lower() for name in layout.header]
    if named := tuple(names.index(name) for n in range(len(names)) if (name := f"exg channel {n}") in names):
        counter = names.index("sample index") if "sample index" in names else None
        return Columns(named, numbered_names(len(named)), counter=counter, unit="uV", device="openbci")
    stated = layout.notes.get("number of channels", "")
    values = sum(layout.numeric) - sum(layout.clocks) - 1
    count = int(stated) if stated.isdecimal() else next((n for n in (16, 8, 4) if n <= values), values)
    count = min(count, values)
    return Columns(tuple(range(1, count + 1)), numbered_names(count), counter=0, unit="uV", device="openbci")


def _brainflow(width: int, stamps: Array) -> Columns:
    count, rates = _BRAINFLOW[width]
    span_s = np.nanmax(stamps) - np.nanmin(stamps)
    rate = min(rates, key=lambda nominal: abs(np.log(nominal * max(span_s, 1e-6) / len(stamps))))
    return Columns(
        tuple(range(1, count + 1)), numbered_names(count), counter=0, rate=rate, unit="uV", device="brainflow"
    )


def _is_myo_capture(columns: Columns, head: Array) -> bool:
    """Myo Data Capture writes emg1 to emg8, stamped with the date in microseconds."""
    if columns.time is None or sorted(map(str.lower, columns.names)) != [f"emg{n}" for n in range(1, 9)]:
        return False
    return np.nanmedian(head[:, columns.time]) > _YEAR_2001_S * 1e6 and _fits_a_myo(head[:, columns.channels])


def _fits_a_myo(values: Array) -> bool:
    return bool(np.isin(values, range(-128, 128)).mean() > 0.99 and (values < 0).any())


def _myo(columns: Columns) -> Columns:
    return replace(columns, unit="counts", device="myo")
