"""Reads a cue schedule: a small table of start, end or duration, and label."""

import math
import re
from itertools import pairwise, zip_longest
from pathlib import Path

from myodrive.errors import InputError
from myodrive.recordings.opened import tidy_label
from myodrive.recordings.schedule import ROUNDING_S, Cue, Schedule
from myodrive.recordings.table.cells import WHITESPACE, Dialect
from myodrive.recordings.table.columns import LABEL_NAME
from myodrive.recordings.table.layout import find_decimal, is_ignorable
from myodrive.text import open_text

MAX_CHARACTERS = 1_000_000
_Row = tuple[int, list[str]]  # A line's number, and its cells.
_ROLES = {
    "duration": re.compile(r"\b(duration|dur|length|hold)\b"),
    "end": re.compile(r"\b(end|stop|offset|to|until|finish)\b"),
    "start": re.compile(r"\b(start|onset|begin|from)\b|^(time|timestamp|t|seconds)\b"),
    "label": re.compile(rf"^({LABEL_NAME.pattern}|trial type|name|event|description|annotation)$"),
}
_MILLISECONDS = re.compile(r"\b(ms|msec|millis|milliseconds)\b")
_UNIT = re.compile(r"ms|s|sec|seconds|")
_OTHER_UNIT = re.compile(r"\b(min|mins|minutes|samples?|us|frames?)\b")
_TIME = re.compile(r"(?:(?:(\d+):)?(\d+):)?(.+?) ?(ms|s|sec)?")
_HEADER_HINT = "head the columns start, end or duration, and label"


def read_cues(path: Path) -> Schedule:
    with open_text(path) as file:
        text = file.read(MAX_CHARACTERS + 1)
    try:
        if len(text) > MAX_CHARACTERS:
            raise InputError("it is larger than 1 MB, so it is no schedule; check the path")
        return Schedule(_cues(list(enumerate(text.split("\n"), 1))))
    except InputError as error:
        raise InputError(f"cue schedule '{path}': {error}") from None


def _cues(lines: list[tuple[int, str]]) -> list[Cue]:
    dialect = _find_dialect([line for _, line in lines if not is_ignorable(line)])
    rows = [(number, dialect.split(line)) for number, line in lines if not is_ignorable(line)]
    for number, line in lines:
        words = [_words(cell) for cell in dialect.split(line.lstrip("#% "))]
        roles = _roles(words)
        if "label" in roles and roles.keys() & {"start", "duration"}:
            rows = [row for row in rows if row[0] > number and list(map(_words, row[1])) != words]
            if rows and all(_UNIT.fullmatch(_words(cell)) for cell in rows[0][1]):
                words = [f"{word} {_words(unit)}" for word, unit in zip_longest(words, rows.pop(0)[1], fillvalue="")]
            if any(_OTHER_UNIT.search(words[column]) for role, column in roles.items() if role != "label"):
                raise InputError(f"line {number} names a unit that is not read; give the times in s or ms")
            in_ms = {column for column, word in enumerate(words) if _MILLISECONDS.search(word)}
            return _checked(rows, _read_rows(rows, roles, in_ms, dialect, len(words)))
    return _without_header(rows, dialect)


def _find_dialect(lines: list[str]) -> Dialect:
    marks = (mark for mark in "\t;|," if sum(mark in line for line in lines) > len(lines) / 2)
    delimiter = next(marks, WHITESPACE)
    cells = [cell.rpartition(":")[2] for line in lines for cell in Dialect(delimiter).split(line)]
    return Dialect(delimiter, find_decimal(cells, delimiter))


def _words(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower()))


def _roles(words: list[str]) -> dict[str, int]:
    roles: dict[str, int] = {}
    for column, word in sorted(enumerate(words), key=lambda pair: pair[1] not in _ROLES):
        if role := next((role for role, pattern in _ROLES.items() if pattern.search(word)), None):
            roles.setdefault(role, column)
    return roles


def _without_header(rows: list[_Row], dialect: Dialect) -> list[Cue]:
    """Two numbers are a start and an end, or a start and a duration. Usually only one reading makes a schedule."""
    if not rows:
        raise InputError(f"it holds no cues; {_HEADER_HINT}, with a row for each cue")
    cells = rows[0][1]
    timed = [_seconds(cell, dialect) is not None for cell in cells]
    label = timed.index(False) if False in timed else len(cells) - 1
    times = [column for column in range(len(cells)) if timed[column] and column != label]
    if len(times) not in (1, 2):
        raise InputError(f"line {rows[0][0]} is neither a header nor a cue; {_HEADER_HINT}")
    readings, faults = [], []
    for second in ("end", "duration"):
        roles = dict(zip(("start", second), times, strict=False)) | {"label": label}
        try:
            readings.append(_checked(rows, _read_rows(rows, roles, set(), dialect, len(cells))))
        except InputError as fault:
            faults.append(fault)
    if not readings:
        raise faults[0]
    if readings[0] != readings[-1]:
        raise InputError(f"column {times[1] + 1} could be ends or durations; {_HEADER_HINT}")
    return readings[0]


def _read_rows(rows: list[_Row], roles: dict[str, int], in_ms: set[int], dialect: Dialect, width: int) -> list[Cue]:
    cues: list[Cue] = []
    for number, cells in rows:
        if dialect.delimiter == WHITESPACE and roles["label"] == width - 1:
            cells = [*cells[: width - 1], " ".join(cells[width - 1 :])]
        if any(cells[width:]) or len(cells) <= roles["label"]:
            raise InputError(f"line {number} has {len(cells)} cells where {width} are expected; correct it")
        times: dict[str, float] = {}
        for role, column in roles.items():
            cell = cells[column] if column < len(cells) else ""
            may_be_open = role != "start" and "start" in roles
            if role == "label" or (may_be_open and not tidy_label(cell)):
                continue
            if (seconds := _seconds(cell, dialect, 1e-3 if column in in_ms else 1.0)) is None:
                raise InputError(f"line {number}: the {role} is '{cell[:20]}'; write seconds, as in 12.5 or 1:05")
            times[role] = seconds
        start_s = times.get("start", cues[-1].end_s if cues else 0.0)
        end_s = times.get("end", start_s + times.get("duration", math.inf))
        cues.append(Cue(start_s, end_s, tidy_label(cells[roles["label"]])))
    return cues


def _seconds(cell: str, dialect: Dialect, unit_s: float = 1.0) -> float | None:
    if not (match := _TIME.fullmatch(cell)) or not dialect.is_finite(match[3]):
        return None
    hours, minutes, amount, unit = match.groups()
    unit_s = 1e-3 if unit == "ms" else 1.0 if unit or minutes else unit_s
    return float(hours or 0) * 3600 + float(minutes or 0) * 60 + (dialect.number(amount) or 0.0) * unit_s


def _checked(rows: list[_Row], cues: list[Cue]) -> list[Cue]:
    if not any(cue.label for cue in cues):
        raise InputError("it holds no cues; add a row with a time and a label for each")
    numbered = sorted(zip((number for number, _ in rows), cues, strict=True), key=lambda pair: pair[1].start_s)
    for number, cue in numbered:
        if cue.end_s <= cue.start_s:
            raise InputError(f"line {number}: the cue does not end after it starts; correct its times")
    for (number, cue), (next_number, following) in pairwise(numbered):
        overlaps = following.start_s + ROUNDING_S < cue.end_s < math.inf or following.start_s == cue.start_s
        if overlaps and cue != following:
            raise InputError(f"the cues on lines {number} and {next_number} overlap; correct their times")
    return cues
