"""The tables of particular programs, whose columns have no names or misleading ones."""

import re
from dataclasses import replace

import numpy as np

from myodrive.recordings.opened import ReadOptions, Warnings
from myodrive.recordings.table.brainflow import brainflow_columns
from myodrive.recordings.table.columns import Columns, find_columns, numbered_names
from myodrive.recordings.table.layout import Layout
from myodrive.recordings.timing import YEAR_2001_S
from myodrive.signal.stream import Array

MYO_RATE_HZ = 200.0
_PYOMYO_NAMES = tuple(f"Channel_{number}" for number in range(1, 9))


def identify_columns(layout: Layout, head: Array, options: ReadOptions, warnings: Warnings) -> Columns:
    """`head` is the first rows, shaped (rows, columns), with NaN for text."""
    if is_openbci(layout):
        return _openbci(layout, head)
    if brainflow := brainflow_columns(layout, head, warnings):
        return brainflow
    width = layout.width - layout.open_ended
    packed = width in (64, 65) and options.rate in (None, MYO_RATE_HZ) and not options.channels
    if packed and not layout.stated_rate and _fits_a_myo(head[:, :64]):
        warnings.add("a row is read as 8 samples of a Myo's 8 channels; if it is 64 channels, give --rate")
        label = 64 if width > 64 else None
        return _myo(Columns(tuple(range(64)), numbered_names(8), label=label, samples_per_row=8))
    columns = find_columns(layout, head, warnings)
    if columns.names == _PYOMYO_NAMES and columns.time is None and _fits_a_myo(head[:, columns.channels]):
        if not (options.rate or layout.stated_rate):
            warnings.add("it is read as pyomyo's raw EMG at 200 Hz; if it is not, give --rate")
        return _myo(columns)
    return _myo(columns) if _is_myo_capture(columns, head) else columns


def is_openbci(layout: Layout) -> bool:
    return re.search(r"%\s*(OpenBCI Raw|OBCI SD Convert)", layout.preamble, re.IGNORECASE) is not None


def _openbci(layout: Layout, head: Array) -> Columns:
    names = [name.lower() for name in layout.header]
    dated = [i for i in range(1, layout.width) if not layout.clocks[i] and np.mean(head[:, i] > YEAR_2001_S) > 0.5]
    counter: int | None = 0
    if channels := tuple(names.index(name) for n in range(len(names)) if (name := f"exg channel {n}") in names):
        counter = names.index("sample index") if "sample index" in names else None
    else:
        stated = layout.notes.get("number of channels", "")
        values = sum(layout.numeric) - sum(layout.clocks) - len(dated) - 1
        count = int(stated) if stated.isdecimal() else next((n for n in (16, 8, 4) if n <= values), values)
        channels = tuple(range(1, min(count, values) + 1))
    return Columns(
        channels,
        numbered_names(len(channels)),
        label=names.index("label") if "label" in names else None,
        counter=counter,
        arrival=dated[-1] if dated else None,
        unit="uV",
        device="openbci",
    )


def _is_myo_capture(columns: Columns, head: Array) -> bool:
    """Myo Data Capture writes emg1 to emg8, stamped with the date in microseconds. myo-raw's loggers use seconds."""
    if columns.time is None or sorted(map(str.lower, columns.names)) != [f"emg{n}" for n in range(1, 9)]:
        return False
    stamps = head[:, columns.time]
    at_its_rate = abs((np.nanmax(stamps) - np.nanmin(stamps)) * MYO_RATE_HZ / len(stamps) - 1) < 0.15
    dated = np.nanmedian(stamps) > YEAR_2001_S * (1 if at_its_rate else 1e6)
    return bool(dated) and _fits_a_myo(head[:, columns.channels])


def _fits_a_myo(values: Array) -> bool:
    return bool(np.isin(values, range(-128, 128)).mean() > 0.99 and (values < 0).any())


def _myo(columns: Columns) -> Columns:
    return replace(columns, rate=MYO_RATE_HZ, unit="counts", device="myo")
