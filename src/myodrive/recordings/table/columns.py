"""Tells signal from time, labels, counters and the rest: by a column's name where it has one, else by its values."""

import re
from dataclasses import dataclass

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import Warnings
from myodrive.recordings.table.layout import Layout
from myodrive.signal.stream import Array

_TIME = re.compile(
    r"(\w+ )?(times?|time ?stamps?|elapsed|datetime|zeit|temps|tiempo|tempo)( \w+)*|t|t [mun]?s|ts|[mun]?s|secs?|"
    r"(milli|micro)?seconds|millis|micros"
)
LABEL_NAME = re.compile(
    r"(\w+ )?(labels?|class(es)?|gestures?)( (id|name))?|target|cue|(re)?stimulus|movement|action|activity|phase|pose|"
    r"category|expression|condition|task|state"
)
_SIGNAL = re.compile(r"e[mx]g")
_OTHER = re.compile(
    r"(sample|packet|package|frame|row|seq|sequence) ?(index|idx|count|counter|number|num|no|id)|nseq|id|n|no|"
    r"idx|index|count|counter|packet|frame|unnamed.*|[agmq] ?[wxyz]|roll|pitch|yaw|other|not used|"
    r"(.* )?(acc|accel\w*|acc[xyz]|gyro?\w*|mag|magn\w*|quat\w*|orientation|euler|imu|markers?|trig|triggers?|events?|"
    r"status|battery|digital|angle|force|torque|temperature|flag|rssi)( .*|\d+)?|"
    r"(re)?repetition|rep|trial|subject|session|participant|exercise|date|notes?|comments?"
)
_UNIT_SUFFIX = re.compile(r"\s*[(\[]([^)\]]*)[)\]]\s*$|[_ ]([mu\xb5]V|[mun]?s)$")
# Brackets may also hold a part of the name, as in "biceps (left)".
_UNIT = re.compile(r"[mun]?[sv]|(milli|micro)?volts?|counts?|a\.?u\.?|adc|lsb|bits?|raw|%.*", re.IGNORECASE)
_MIN_ROWS_TO_JUDGE = 20
_MIN_LABEL_RUN = 50


@dataclass(frozen=True)
class Columns:
    """Which columns hold what, by index, and what the kind of file implies."""

    channels: tuple[int, ...]
    names: tuple[str, ...]
    time: int | None = None
    label: int | None = None
    counter: int | None = None  # Of packets, where a skipped count is a lost sample.
    arrival: int | None = None  # Dates that show pauses, in a file whose rate is known without them.
    angle: int | None = None
    samples_per_row: int = 1
    rate: float | None = None
    unit: str = ""
    device: str = ""


def unit_of(name: str) -> str:
    match = _UNIT_SUFFIX.search(name)
    unit = re.sub("[\xb5\u03bc\u039c]", "u", match[1] or match[2] or "") if match else ""
    return unit if _UNIT.fullmatch(unit) else ""


def without_unit(name: str) -> str:
    return _UNIT_SUFFIX.sub("", name) or name


def numbered_names(count: int) -> tuple[str, ...]:
    return tuple(f"ch{number}" for number in range(1, count + 1))


def channel_names(header: tuple[str, ...], channels: tuple[int, ...]) -> tuple[str, ...]:
    written = [header[index].removeprefix("'") for index in channels] if header else []
    names = tuple(without_unit(name) if unit_of(name) else name for name in written)
    return names if all(names) and len(set(names)) == len(channels) else numbered_names(len(channels))


def find_columns(layout: Layout, head: Array, warnings: Warnings) -> Columns:
    """`head` is the first rows, shaped (rows, columns), with NaN for text."""
    header = layout.header or ("",) * layout.width
    words = [" ".join(re.findall(r"[^\W_]+", _spaced(without_unit(name)).lower())) for name in header]
    everything = range(layout.width)
    numeric = [i for i in everything if layout.numeric[i] and np.isfinite(head[:, i]).any()]

    timed = [i for i in numeric if _TIME.fullmatch(words[i]) or unit_of(header[i]) in ("s", "ms", "us")]
    labels = sorted((i for i in everything if LABEL_NAME.fullmatch(words[i])), key=lambda i: words[i] != "label")
    labels += [i for i in everything if not layout.numeric[i] and not _OTHER.fullmatch(words[i]) and i not in timed]
    if "signal" in layout.notes and words[0] == "time":
        return _own_columns(layout, words, labels[0] if labels else None, warnings)
    rest = [i for i in numeric if i not in timed + labels and not _OTHER.fullmatch(words[i])]
    rising = [i for i in rest if layout.clocks[i] or _rises(head[:, i])]
    timed += [i for i in rising if not _counts(head[:, i])]
    rest = [i for i in rest if i not in rising and not _counts(head[:, i])]
    if not labels and len(rest) > 2 and not layout.header and _holds_classes(head[:, rest[-1]]):
        labels = [rest.pop()]
        warnings.add(f"column {labels[0] + 1} is taken for labels; if it is signal, give --channels")
    named = [i for i in numeric if _SIGNAL.search(words[i]) and i not in timed + labels + rising]
    signal = named or [i for i in rest if set(np.unique(head[:, i])) != {0, 1}] or rest
    if left_out := [header[i] or f"column {i + 1}" for i in rest if i not in signal]:
        warnings.add(f"not read as signal: {', '.join(left_out)}; to use them, give --channels")
    return Columns(
        channels=tuple(signal),
        names=channel_names(layout.header, tuple(signal)),
        time=min(timed, key=lambda i: layout.clocks[i], default=None),
        label=labels[0] if labels else None,
        unit=_common_unit([header[i] for i in signal]),
    )


def find_angle(layout: Layout, channels: tuple[int, ...]) -> int | None:
    """Return the column named angle, or the only one with that word in its name."""
    names = {i: _spaced(without_unit(name)).lower() for i, name in enumerate(layout.header) if i not in channels}
    angles = [i for i, name in names.items() if layout.numeric[i] and "angle" in re.split(r"[\W_]", name)]
    return next((i for i in angles if names[i] == "angle"), angles[0] if len(angles) == 1 else None)


def _own_columns(layout: Layout, words: list[str], label: int | None, warnings: Warnings) -> Columns:
    """In our own format every column of numbers is a channel, whatever its name, but the time, label and angle."""
    channels = tuple(i for i in range(1, layout.width) if layout.numeric[i] and i != label and words[i] != "angle")
    if doubtful := [layout.header[i] for i in channels if _OTHER.fullmatch(words[i]) or _TIME.fullmatch(words[i])]:
        warnings.add(f"read as signal: {', '.join(doubtful)}; to leave them out, give --channels")
    unit = _common_unit([layout.header[i] for i in channels])
    return Columns(channels, channel_names(layout.header, channels), time=0, label=label, unit=unit)


def _common_unit(names: list[str]) -> str:
    units = set(map(unit_of, names))
    return units.pop() if len(units) == 1 else ""


def check_columns(columns: Columns, layout: Layout) -> None:
    if not columns.channels:
        raise InputError("no column looks like a signal; name the columns with --channels")
    for index in columns.channels:
        if not layout.numeric[index]:
            raise InputError(f"column {index + 1} holds text, so it is no channel; check --channels")
    if columns.angle is not None and not layout.numeric[columns.angle]:
        raise InputError(f"column {columns.angle + 1} holds no numbers, so it is no angle; check --angle")


def _spaced(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name)


def _steps(values: Array) -> Array:
    return np.diff(values[np.isfinite(values)])


def _rises(values: Array) -> bool:
    steps = _steps(values)
    return bool(len(steps) >= _MIN_ROWS_TO_JUDGE and np.mean(steps < 0) < 0.002 and np.mean(steps > 0) > 0.02)


def _counts(values: Array) -> bool:
    """A counter steps by one, though it may wrap."""
    steps = _steps(values)
    return len(steps) >= _MIN_ROWS_TO_JUDGE and np.mean(steps == 1) > 0.85


def _holds_classes(values: Array) -> bool:
    known = values[np.isfinite(values)]
    changes = np.count_nonzero(np.diff(known))
    return bool(np.isin(known, range(64)).all() and len(known) >= _MIN_LABEL_RUN * (changes + 1))
