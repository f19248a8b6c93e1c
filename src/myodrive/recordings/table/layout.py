"""Finds, from the head of a file, its dialect, its notes, its header and where its samples begin."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from myodrive.errors import InputError
from myodrive.recordings.opened import NO_SAMPLES
from myodrive.recordings.table.cells import PLOTTER_NAME, ROW_BRACKETS, TERMINAL_STAMP, WHITESPACE, Dialect, is_clock

COMMENT_MARKS = ("#", "%", "//", "```", "=~=~")  # The last begins PuTTY's banner.
_SPREADSHEET_ERRORS = ("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")
_SAMPLED_LINES = 120
_NOTE = re.compile(r"""[#%\s"]*([A-Za-z][\w ]*?)\s*[:=]+["\s,;]*(.*?)["\s,;|]*""")
_STATED_RATE = re.compile(
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|^\W*(?:rate|fs|srate))\W*(?:hz\W*)?(\d+(?:[.,]\d+)?)\s*(k?)", re.IGNORECASE
)
# Older OpenBCI GUIs wrote the decimal comma of the computer's language between their own commas.
_COMMA_SPACE_ROW = re.compile(r"\d+(, -?\d+,\d+){2,}(, |\s*$)")
_UNIT = re.compile(r"[(\[]?([mun\xb5\u03bc]?[sV]|sec|counts?|g|deg|-|)[)\]]?")


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    width: int
    open_ended: bool  # Whether every row ends in a delimiter, so that the last column is empty.
    first_row: int  # The index of the first line of samples.
    numeric: tuple[bool, ...]  # For each column.
    clocks: tuple[bool, ...]  # Whether it is written as a time of day.
    header: tuple[str, ...]  # Empty where the file has none.
    notes: dict[str, str]
    preamble: str
    stated_rate: float | None
    garbled_lines: tuple[int, ...]  # Lines, counted from 1, that look like a damaged start of the samples.
    ragged: bool  # Whether some rows have further columns, which are of no use.


def is_ignorable(line: str) -> bool:
    """Whether a line is blank or a comment."""
    bare = line.strip(' \t\r\n",;|\x1a\xa0\ufeff')
    return not bare or (bare.startswith(COMMENT_MARKS) and not bare.startswith(_SPREADSHEET_ERRORS))


def find_layout(lines: list[str]) -> Layout:
    content = [line for line in lines if not is_ignorable(line)]
    if not content:
        raise InputError(NO_SAMPLES if "".join(lines).strip() else "it is empty; check the path, or record again")
    body = content[len(content) // 3 :]
    sampled = body[:: max(1, len(body) // _SAMPLED_LINES)]
    dialect = _find_dialect(sampled, content[:20])
    rows = [dialect.split(line) for line in sampled]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
    ragged = any("optional columns at end" in line for line in lines[:10])  # As the first OpenBCI GUI says.
    labels = _label_columns(content[:_SAMPLED_LINES], dialect, width)
    numeric = tuple(index not in labels and _holds_numbers(cells, dialect) for index, cells in enumerate(columns))

    def is_sample(line: str) -> bool:
        cells = dialect.split(line)
        wanted = [cell for cell, is_numeric in zip(cells, numeric, strict=False) if is_numeric]
        readable = all(dialect.number(cell) is not None for cell in wanted) and any(map(dialect.is_finite, wanted))
        whole = len(cells) == width or (ragged and len(cells) > width)
        whole = whole or (len(cells) == width - 1 and not all(columns[-1]))
        return whole and readable and not is_ignorable(line) and not _counts_columns(cells)

    first_row = next((index for index, line in enumerate(lines) if is_sample(line)), None)
    if first_row is None and len(content) == 1:
        raise InputError(NO_SAMPLES)
    if first_row is None or sum(map(is_sample, sampled)) < 0.5 * len(sampled):
        raise InputError(
            "it holds no samples: no table of numbers was found; give a recording with a row for each sample"
        )
    header_row, header = _find_header(lines[:first_row], replace(dialect, decorated=False), width)
    if dialect.decorated and not header:
        names = ["time"] * is_clock(columns[0][0]) + PLOTTER_NAME.findall(lines[first_row])
        header = tuple(names) if len(names) == width else ()
    preamble = [line.strip() for line in lines[:first_row]]
    rates = [match for line in preamble if (match := _STATED_RATE.search(line))]
    after_header = range(header_row + 1, first_row)
    return Layout(
        dialect=dialect,
        width=width,
        open_ended=not any(columns[-1]),
        first_row=first_row,
        numeric=numeric,
        clocks=tuple(is_clock(cells[len(cells) // 2]) for cells in columns),
        header=header,
        notes={match[1].lower(): match[2] for line in preamble if (match := _NOTE.fullmatch(line))},
        preamble="\n".join(preamble),
        stated_rate=_rate(rates[0]) if rates else None,
        garbled_lines=tuple(i + 1 for i in after_header if not is_ignorable(lines[i]) and re.search(r"\d", lines[i])),
        ragged=ragged,
    )


def _holds_numbers(cells: Sequence[str], dialect: Dialect) -> bool:
    """Empty cells say nothing: most of a column of labels may be empty."""
    filled = [cell for cell in cells if cell]
    return bool(filled) and sum(dialect.number(cell) is not None for cell in filled) >= 0.5 * len(filled)


def _label_columns(head: list[str], dialect: Dialect, width: int) -> set[int]:
    """Labels are text even where most of them are numbers."""
    rows = [row for line in head if "label" in line.lower() and len(row := dialect.split(line)) == width]
    return {index for row in rows for index, cell in enumerate(row) if cell.lower() == "label"}


def _rate(match: re.Match[str]) -> float:
    thousands = re.fullmatch(r"\d\d?,\d{3}", match[1])
    return float(match[1].replace(",", "" if thousands else ".")) * (1000 if match[2] else 1)


def _counts_columns(cells: list[str]) -> bool:
    """pandas heads unnamed columns 0, 1, 2 and so on."""
    names = cells[1:] if cells[0] == "" else cells
    names = names[:-1] if names and names[-1].isalpha() else names
    return len(names) > 3 and names == [str(index) for index in range(len(names))]


def _find_dialect(sampled: list[str], head: list[str]) -> Dialect:
    if sum(bool(_COMMA_SPACE_ROW.match(line)) for line in sampled) > len(sampled) / 2:
        return Dialect(";", ",", comma_space=True)
    marked = (TERMINAL_STAMP.match(line) or PLOTTER_NAME.match(line) or ROW_BRACKETS.match(line) for line in sampled)
    decorated = sum(map(bool, marked)) > len(sampled) / 2

    def merit(dialect: Dialect) -> float:
        """The share of a line's characters that are read as numbers."""
        rows = [dialect.split(line) for line in sampled[-30:]]
        width = Counter(map(len, rows)).most_common(1)[0][0]
        read = sum(len(cell) for row in rows if len(row) == width for cell in row if dialect.is_finite(cell))
        return round(read / max(1, sum(len(cell) for row in rows for cell in row)), 1)

    present = [mark for mark in ("\t", ";", "|", ",") if sum(mark in line for line in sampled) > len(sampled) / 2]
    if decorated and _only_stamps_end_in_tabs(head + sampled):
        present = [mark for mark in present if mark != "\t"]
    # In "8,05" the comma is a decimal one, as it is under a header of one name.
    pairs = all(re.fullmatch(r"-?\d+(,\d+)?", line.strip()) for line in sampled[:-1])
    one_name = re.fullmatch(r"[A-Za-z]\w*", head[0].strip())
    if pairs and present and (one_name or any(re.search(r",0\d", line) for line in sampled)):
        return Dialect(";", ",")
    best = max((Dialect(mark, decimal, decorated) for mark in [*present, WHITESPACE] for decimal in ".,"), key=merit)
    cells = [cell for line in sampled for cell in best.split(line)]
    return Dialect(best.delimiter, find_decimal(cells, best.delimiter), decorated)


def _only_stamps_end_in_tabs(lines: list[str]) -> bool:
    """Such a tab is a terminal's, and the sketch has its own delimiter. A sketch prints no decimal commas."""
    return not any(re.search(r"\t|,0\d", TERMINAL_STAMP.sub("", line)) for line in lines)


def find_decimal(cells: list[str], delimiter: str) -> str:
    def proves(mark: str) -> bool:
        """A mark before exactly three digits could also be grouping thousands."""
        proof = re.compile(rf"[-+]?(0\{mark}\d+|\d{{4,}}\{mark}\d+|[\d.,' ]*\d\{mark}(\d\d?|\d{{4,}})([eE].*)?)")
        return any(proof.fullmatch(cell) for cell in cells)

    if proves(".") or proves(","):
        return "." if proves(".") else ","
    return "," if delimiter != "," and any(re.fullmatch(r"[-+]?\d+,\d+", cell) for cell in cells) else "."


def _could_be_names(cells: list[str], dialect: Dialect) -> bool:
    """A line with words and numbers is a damaged sample, unless the numbers are channels that follow `time`."""
    if numbers := [cell for cell in cells if dialect.is_finite(cell)]:
        return cells[0].lower().startswith("time") and all(map(str.isdecimal, numbers))
    worded = [cell for cell in cells if re.search(r"[^\W\d]", cell) and dialect.number(cell) is None]
    return len(worded) >= len(cells) / 2


def _find_header(preamble: list[str], dialect: Dialect, width: int) -> tuple[int, tuple[str, ...]]:
    """Return the index of the header's last line, and the names. A row of units below them joins them in brackets."""
    units: tuple[int, list[str]] | None = None
    for index in reversed(range(len(preamble))):
        line = preamble[index]
        cells = dialect.split(line.lstrip("#% "))
        if len(cells) == width - 1 and width > 2 and not is_ignorable(line):
            cells.append("")  # The rows end in a delimiter and the header does not.
        cells = cells[:width] if not any(cells[width:]) else cells
        if len(cells) != width or not _could_be_names(cells, dialect) or _NOTE.fullmatch(line.strip()):
            continue
        if width == 1 and (is_ignorable(line) or not re.fullmatch(r"[\w()\[\] ]{1,24}", cells[0], re.ASCII)):
            continue
        if units is None and all(_UNIT.fullmatch(cell) for cell in cells):
            units = index, [cell.strip("()[]-") for cell in cells]
        elif units:
            return units[0], tuple(f"{n} [{u}]" if u else n for n, u in zip(cells, units[1], strict=True))
        else:
            return index, tuple(cells)
    return -1, ()
