"""Reads a text table part by part."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import NO_SAMPLES, OpenedRecording, ReadOptions, Warnings, find_column
from myodrive.recordings.signal_kind import guess_signal
from myodrive.recordings.table.columns import Columns, channel_names, check_columns, find_angle, unit_of
from myodrive.recordings.table.layout import Layout, find_layout, is_ignorable
from myodrive.recordings.table.programs import identify_columns, is_openbci
from myodrive.recordings.table.rows import RowParser
from myodrive.recordings.timing import YEAR_2001_S, SampleClock, Timing, find_timing
from myodrive.signal.counter import PacketCounter
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, SignalInfo
from myodrive.text import open_text

_PART_CHARACTERS = 500_000
_MAX_LINE_CHARACTERS = 100_000
_MAX_HEAD_LINES = 20_000


def open_table(path: Path, options: ReadOptions) -> OpenedRecording:
    warnings = Warnings()
    lines = next(_line_batches(path), [])[:_MAX_HEAD_LINES]
    if any("\0" in line for line in lines[:20]) and "".join(lines[:20]).count("\0") > 8:
        raise InputError("it is not a text table; save it as CSV, or give a format that the manual lists")
    layout = find_layout(lines)
    head = _head_values(layout, lines)
    if is_openbci(layout) and not np.nan_to_num(head[:1]).any():
        if len(head) < 2:
            raise InputError(NO_SAMPLES)
        layout, head = replace(layout, first_row=layout.first_row + 1), head[1:]  # Zeros where the names belong.
    for number in layout.garbled_lines:
        warnings.add(f"line {number} is garbled, and is skipped")

    guesses = Warnings()
    columns = _overridden(identify_columns(layout, head, options, guesses), layout, options)
    warnings.extend([] if options.channels else guesses)
    check_columns(columns, layout)
    timing = _timing(layout, columns, head, options, warnings)
    signal = options.signal or layout.notes.get("signal", "").lower() or ("raw" if columns.device else "")
    info = SignalInfo(
        rate=timing.rate,
        channels=columns.names,
        unit=layout.notes.get("unit", columns.unit),
        signal=signal or guess_signal(head[:, columns.channels], timing.rate, warnings),
        device=layout.notes.get("device", columns.device),
        grid=layout.notes.get("grid", ""),
    )
    counter = None if columns.counter is None else _packet_counter(head[:, columns.counter])
    return OpenedRecording(info, _parts(path, layout, columns, info, timing, counter, warnings), warnings)


def _line_batches(path: Path) -> Iterator[list[str]]:
    with open_text(path) as file:
        while text := file.read(_PART_CHARACTERS):
            *whole, last = (text + file.readline(_MAX_LINE_CHARACTERS)).split("\n")
            if len(last) >= _MAX_LINE_CHARACTERS:
                raise InputError("it has a line of over 100,000 characters; give a table with a row for each sample")
            yield [line + "\n" for line in whole] + [last] * bool(last)


def _head_values(layout: Layout, lines: list[str]) -> Array:
    """Return the first rows, shaped (rows, columns), with NaN for text."""
    numeric = np.flatnonzero(layout.numeric).tolist()
    parser = RowParser(layout, numeric, None if layout.numeric[-1] else layout.width - 1, Warnings())
    rows = lines[layout.first_row :]
    try:
        values, _ = parser.parse(rows if rows[-1].endswith("\n") else rows[:-1] or rows, layout.first_row + 1)
    except InputError:
        # A column that is mostly numbers may be labels or notes. Judge the others without it.
        cells = [row for line in rows if len(row := layout.dialect.split(line)) == layout.width]
        values = np.array([[layout.dialect.number(row[i]) for i in numeric] for row in cells], float)
    head = np.full((len(values), layout.width), np.nan)
    head[:, numeric] = np.where(np.isfinite(values), values, np.nan)
    return head


def _overridden(columns: Columns, layout: Layout, options: ReadOptions) -> Columns:
    names = layout.header or tuple(str(number) for number in range(1, layout.width + 1))
    label = find_column(options.label, names) if options.label else columns.label
    angle = find_column(options.angle, names) if options.angle else None
    kept = tuple(index for index in columns.channels if index not in (label, angle))
    renamed = columns.names if kept == columns.channels else channel_names(layout.header, kept)
    columns = replace(columns, label=None if label == angle else label, channels=kept, names=renamed)
    if options.channels:
        known = dict(zip(columns.names, columns.channels, strict=False))
        chosen = tuple(known[name] if name in known else find_column(name, names) for name in options.channels)
        if len(set(chosen)) < len(chosen):
            raise InputError("--channels names a column twice; name each once")
        names_of = {index: name for name, index in known.items()}
        kept_names = tuple(names_of[index] for index in chosen if index in names_of)
        new_names = kept_names if len(kept_names) == len(chosen) else channel_names(layout.header, chosen)
        time, still_label = (None if index in chosen else index for index in (columns.time, columns.label))
        columns = replace(columns, channels=chosen, names=new_names, time=time, label=still_label)
    return replace(columns, angle=find_angle(layout, columns.channels) if angle is None else angle)


def _timing(layout: Layout, columns: Columns, head: Array, options: ReadOptions, warnings: Warnings) -> Timing:
    stated = layout.stated_rate or columns.rate
    if columns.arrival is not None:
        in_ms = np.nanmedian(head[:, columns.arrival]) > YEAR_2001_S * 1e3
        return replace(find_timing(None, "", stated, options.rate), stamp_unit_s=1e-3 if in_ms else 1.0)
    if columns.time is None:
        return find_timing(None, "", stated, options.rate)
    unit = "s" if layout.clocks[columns.time] else unit_of(layout.header[columns.time]) if layout.header else ""
    timing = find_timing(head[:, columns.time], unit, stated, options.rate)
    if not (stated or options.rate or timing.regular):
        warnings.add(f"the times are uneven, so {timing.rate:g} Hz is their average; if you know better, give --rate")
    return replace(timing, start_s=0.0) if layout.clocks[columns.time] else timing


def _packet_counter(counts: Array) -> PacketCounter | None:
    steps = np.diff(counts)
    for step in (1, 2):  # A Daisy counts in twos.
        if len(steps) and np.mean(steps == step) > 0.9:
            wraps = (steps < 0).any() and np.nanmax(counts) <= 200  # A Ganglion's does at 200.
            return PacketCounter(int(np.nanmax(counts) - np.nanmin(counts)) + step if wraps else 256, step)
    return None


def _parts(
    path: Path,
    layout: Layout,
    columns: Columns,
    info: SignalInfo,
    timing: Timing,
    counter: PacketCounter | None,
    warnings: Warnings,
) -> Iterator[Recording]:
    stamp = columns.time if columns.arrival is None else columns.arrival
    others = [index for index in (stamp, columns.counter, columns.angle) if index is not None]
    parser = RowParser(layout, [*columns.channels, *others], columns.label, warnings)
    clock = SampleClock(timing, warnings)
    for first_number, lines in _sample_lines(path, layout, parser, warnings):
        values, labels = parser.parse(lines, first_number)
        samples = values[:, : len(columns.channels)].reshape(-1, len(info.channels))
        other: dict[int | None, Array] = dict(zip(others, values[:, len(columns.channels) :].T, strict=True))
        stamps = other.get(stamp)
        if columns.arrival is not None:
            stamps = np.where(other[stamp] > YEAR_2001_S, other[stamp], np.nan)
        times = clock.times(len(samples), stamps, counter.lost_before(other[columns.counter]) if counter else None)
        angles = None if columns.angle is None else np.repeat(other[columns.angle], columns.samples_per_row)
        yield Recording(str(path), info, times, samples, np.repeat(labels, columns.samples_per_row), angles)
    clock.finish()


def _sample_lines(path: Path, layout: Layout, parser: RowParser, warnings: Warnings) -> Iterator[tuple[int, list[str]]]:
    """Yield batches of lines, each with the number of its first, without the preamble or a cut last line."""
    batches = _line_batches(path)
    number, lines = layout.first_row + 1, next(batches)[layout.first_row :]
    for following in batches:
        if len(following) < 200:  # The last line is judged against those above it.
            lines += following
            continue
        yield number, lines
        number, lines = number + len(lines), following
    while lines and is_ignorable(lines[-1]):
        lines.pop()
    if lines and parser.ends_badly(lines):
        lines.pop()
        warnings.add(f"line {number + len(lines)}, the last, is cut or garbled, and is skipped")
    yield number, lines
