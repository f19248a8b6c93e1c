"""Splitting a line into cells, and reading a cell as a number."""

import csv
import math
import re
from dataclasses import dataclass
from datetime import date

WHITESPACE = " "
_MISSING = {"", "na", "n/a", "#n/a", "null", "none", "-", "--"}
_CLOCK = re.compile(r"(?:(\d{4})[-/](\d\d)[-/](\d\d)[ T_])?(\d{1,2}):(\d\d):(\d\d)(?:[.,:](\d+))?(?:Z|[+-]\d\d:?\d\d)?")
_LEDGER_NEGATIVE = re.compile(r"\((\d[\d.,]*)\)|(\d[\d.,]*)-")  # A spreadsheet's "(1.5)" and "1.5-".
_GROUPED = {".": re.compile(r"[-+]?\d{1,3}([,' ]\d{3})+(\.\d*)?"), ",": re.compile(r"[-+]?\d{1,3}([.' ]\d{3})+(,\d*)?")}
# East Asian keyboards type wide forms of ASCII. Those of the delimiters stay, since they do not end a cell.
_NARROW = {code + 0xFEE0: chr(code) for code in range(0x21, 0x7F) if chr(code) not in ',;|"'}
_TYPOGRAPHY = _NARROW | str.maketrans(
    {"\N{MINUS SIGN}": "-", "\xa0": " ", "\u202f": " ", "\u2019": "'", "\u200b": "", "\ufeff": "", "\x1a": ""}
)
# The Arduino serial monitor writes "12:00:53.329 -> " before a line, and its plotter reads "name:value".
# CoolTerm puts a tab after its stamp, other terminals put it in brackets, and Python prints a row in brackets.
TERMINAL_STAMP = re.compile(
    r"^\[?((?:\d{4}[-/]\d\d[-/]\d\d )?\d\d?:\d\d:\d\d(?:[.:]\d+)?)(?: -> |\t|\] )", re.MULTILINE
)
ROW_BRACKETS = re.compile(r"^[(\[] *(-?[\d.]+,? [-+\d., e]+)[)\]]$", re.MULTILINE)
_TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")
PLOTTER_NAME = re.compile(r"(?<!\d)([A-Za-z][\w ]*?) *[:=] *(?=[-+.\d])")


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    decimal: str = "."
    decorated: bool = False  # Whether lines carry the Arduino tools' arrows or names.
    comma_space: bool = False  # Whether ", " stands for the delimiter, as in "1, 2,50, 3,75".

    def plain(self, text: str) -> str:
        if self.decorated:
            text = PLOTTER_NAME.sub("", ROW_BRACKETS.sub(r"\1", TERMINAL_STAMP.sub(self._as_cell, text)))
        return text.replace(", ", self.delimiter) if self.comma_space else text

    def _as_cell(self, stamp: re.Match[str]) -> str:
        return stamp[1].replace(" ", "T") + self.delimiter

    def split(self, line: str) -> list[str]:
        line = self.plain(_TERMINAL_COLOUR.sub("", line).translate(_TYPOGRAPHY))
        if self.delimiter == WHITESPACE:
            return [cell.strip('"') for cell in line.split()]
        try:
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True), [])
        except csv.Error:
            cells = [line]
        return [cell.strip() for cell in cells]

    def number(self, cell: str) -> float | None:
        """Return NaN for a cell that is marked as missing, seconds for a time of day, and None for text."""
        cell = cell.lstrip("'")
        if cell.endswith((")", "-")) and (negative := _LEDGER_NEGATIVE.fullmatch(cell)):
            cell = "-" + (negative[1] or negative[2])
        if _GROUPED[self.decimal].fullmatch(cell):
            cell = re.sub(rf"[^-+\d{self.decimal}]", "", cell)
        try:
            return None if "_" in cell else float(cell.replace(self.decimal, "."))
        except ValueError:
            return math.nan if cell.lower() in _MISSING else _clock_seconds(cell)

    def is_finite(self, cell: str) -> bool:
        value = self.number(cell)
        return value is not None and math.isfinite(value)


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def _clock_seconds(cell: str) -> float | None:
    if not (match := _CLOCK.fullmatch(cell)):
        return None
    year, month, day, hours, minutes, seconds, fraction = match.groups()
    try:
        days = date(int(year), int(month), int(day)).toordinal() - date(1970, 1, 1).toordinal() if year else 0
    except ValueError:
        return None
    return ((days * 24 + int(hours)) * 60 + int(minutes)) * 60 + float(f"{seconds}.{fraction or 0}")
