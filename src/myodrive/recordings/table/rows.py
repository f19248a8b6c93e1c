"""Turns lines into numbers: quickly where they are clean, and one by one where they are not."""

import re
from collections.abc import Sequence

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.opened import Warnings, tidy_label
from myodrive.recordings.table.cells import WHITESPACE
from myodrive.recordings.table.layout import Layout, is_ignorable
from myodrive.signal.stream import Array

_MAX_DAMAGED_SHARE = 0.05
_MAX_LABEL_CHARACTERS = 64


class RowParser:
    """Reads the columns `wanted` as numbers and the column `label` as text. A damaged line becomes a row of NaN."""

    def __init__(self, layout: Layout, wanted: Sequence[int], label: int | None, warnings: Warnings) -> None:
        self._layout, self._wanted, self._label, self._warnings = layout, list(wanted), label, warnings

    def parse(self, lines: list[str], first_number: int) -> tuple[Array, Array]:
        """Return values shaped (rows, wanted) and labels shaped (rows,). Lines are numbered from `first_number`."""
        try:
            values, labels = self._parse_clean(lines)
        except ValueError:
            values, labels = self._parse_each(lines, first_number)
        tidied = {name: tidy_label(name)[:_MAX_LABEL_CHARACTERS] for name in set(labels)}
        return values, np.array([tidied[name] for name in labels], object)

    def ends_badly(self, lines: list[str]) -> bool:
        """Whether the last of a file's lines was cut or garbled."""
        dialect = self._layout.dialect
        cells = dialect.split(lines[-1])
        if self._numbers(cells) is None:
            return True
        if lines[-1].endswith("\n"):
            return False
        # Without its line ending, only a last cell unlike those above it gives a cut away.
        rows = [dialect.split(line) for line in lines[-200:-1]]
        above = {row[-1] for row in rows if len(row) == len(cells)}
        if rows and not above and len(cells) < self._layout.width:
            return True
        if self._label == len(cells) - 1:
            return cells[-1] not in above and any(name.startswith(cells[-1]) for name in above)
        decimals = {len(re.split("[.,]", cell + ".")[1]) for cell in above}
        return len(above) > 1 and len(decimals) == 1 and len(re.split("[.,]", cells[-1] + ".")[1]) < min(decimals)

    def _parse_clean(self, lines: list[str]) -> tuple[Array, list[str]]:
        dialect = self._layout.dialect
        text = dialect.plain("".join(lines))
        spaced = dialect.delimiter == WHITESPACE
        marks = len(text.split()) - len(lines) if spaced else text.count(dialect.delimiter)
        grouped = dialect.decimal == "," and "." in text and not dialect.comma_space
        if not lines or '"' in text or grouped or marks != len(lines) * (self._layout.width - 1) or not text.strip():
            raise ValueError
        if dialect.decimal == "," or dialect.decorated:
            lines = text.replace(dialect.decimal, ".").split("\n")
        delimiter = None if spaced else dialect.delimiter
        values = np.loadtxt(lines, comments=None, delimiter=delimiter, usecols=self._wanted, ndmin=2)
        if self._label is None:
            return values, [""] * len(values)
        after = self._layout.width - self._label
        labels = [line.rsplit(delimiter, after)[-after][: 2 * _MAX_LABEL_CHARACTERS] for line in lines if line.strip()]
        return values, labels

    def _parse_each(self, lines: list[str], first_number: int) -> tuple[Array, list[str]]:
        dialect = self._layout.dialect
        rows, labels, damaged = [], [], []
        for number, line in enumerate(lines, first_number):
            if is_ignorable(line):
                continue
            cells = dialect.split(line)
            row = self._numbers(cells)
            if row is None and not any(map(dialect.is_finite, cells)) and re.search("[A-Za-z]{2}", line):
                self._warnings.add(f"line {number} is text, and is skipped")
                continue
            if row is None:
                damaged.append(number)
                self._warnings.add(f"line {number} is damaged, and counts as a missing sample")
            labelled = row is not None and self._label is not None and self._label < len(cells)
            rows.append(row or [np.nan] * len(self._wanted))
            labels.append(cells[self._label or 0][: 2 * _MAX_LABEL_CHARACTERS] if labelled else "")
        if len(damaged) > max(3, _MAX_DAMAGED_SHARE * len(lines)):
            shown = lines[damaged[0] - first_number].strip()[:60]
            raise InputError(
                f"line {damaged[0]} ('{shown}') and {len(damaged) - 1} more are not rows of "
                f"{self._layout.width} values like the others; correct or remove them"
            )
        return np.array(rows, float).reshape(-1, len(self._wanted)), labels

    def _numbers(self, cells: list[str]) -> list[float] | None:
        width = self._layout.width
        if len(cells) == width - 1 and self._label == width - 1:
            cells = [*cells, ""]
        if len(cells) < width or (any(cells[width:]) and not self._layout.ragged):
            return None
        numbers = [value for index in self._wanted if (value := self._layout.dialect.number(cells[index])) is not None]
        return numbers if len(numbers) == len(self._wanted) else None
