"""BrainFlow's tables, which have no header. Their width and pace tell the board."""

import re
from typing import NamedTuple

import numpy as np

from myodrive.recordings.opened import Warnings
from myodrive.recordings.table.columns import Columns, numbered_names
from myodrive.recordings.table.layout import Layout
from myodrive.recordings.timing import PAUSE_S, YEAR_2001_S, nominal_rate
from myodrive.signal.stream import Array


class Board(NamedTuple):
    width: int
    rate: float
    channels: int
    first_channel: int = 1


BOARDS = {
    "CYTON": Board(24, 250, 8),
    "CYTON_WIFI": Board(24, 1000, 8),
    "CYTON_DAISY": Board(32, 125, 16),
    "SYNTHETIC": Board(32, 250, 16),
    "CYTON_DAISY_WIFI": Board(32, 1000, 16),
    "GANGLION": Board(15, 200, 4),
    "GANGLION_WIFI": Board(25, 1600, 4),
    "NTL_WIFI": Board(25, 250, 8),
    "CALLIBRI_EMG": Board(4, 1000, 1),
    "GFORCE_DUAL": Board(5, 500, 2),
    "GFORCE_PRO": Board(11, 500, 8),
    "PIEEG": Board(11, 250, 8),
    "EXPLORE_4_CHAN": Board(8, 250, 4),
    "MUSE_2": Board(8, 256, 4),
    "EXPLORE_8_CHAN": Board(12, 250, 8),
    "EXPLORE_PLUS_32_CHAN": Board(36, 250, 32),
    "BIOLISTENER": Board(13, 500, 8),
    "NEUROPAWN_KNIGHT": Board(13, 125, 8),
    "FREEEEG32": Board(35, 512, 32),
    "FREEEEG128": Board(131, 256, 128),
    "ANT_NEURO_EE_410": Board(14, 2000, 8),
    "ANT_NEURO_EE_511": Board(34, 4096, 4, 25),
    "ANT_NEURO_EE_214": Board(62, 2000, 24, 33),
    "ANT_NEURO_EE_215": Board(94, 2000, 24, 65),
}
_OPENBCI_WIDTHS = (15, 24, 25, 32)
_WIDTHS_BEFORE_MARKERS = (23, 31)
_MIN_SPAN_TO_MEASURE_S = 2.0


def brainflow_columns(layout: Layout, head: Array, warnings: Warnings) -> Columns | None:
    """A row is a packet counter, the channels, other things, the date in seconds, and a marker."""
    first = int(bool(re.search(r"^[,;\t]0[,;\t]1[,;\t]", layout.preamble, re.MULTILINE)))  # The index that pandas adds.
    ends = [layout.width - layout.open_ended, layout.width]  # An empty last column may also be the markers.
    ends += [layout.width + 1] * (layout.width in _WIDTHS_BEFORE_MARKERS)
    for end in () if layout.header else ends:
        boards = [board for board in BOARDS.values() if board.width == end - first]
        if not boards or np.mean(head[:, end - 2] > YEAR_2001_S) <= 0.5:
            continue
        if end - first not in _OPENBCI_WIDTHS and np.mean(np.isin(np.diff(head[:, first]), (0, 1, 2))) < 0.8:
            continue  # Any table might have a date there, but not a counter as well.
        board, rate = _board_and_rate(boards, head[:, end - 2], warnings)
        channels = tuple(first + board.first_channel + index for index in range(board.channels))
        names = numbered_names(board.channels)
        return Columns(channels, names, counter=first, arrival=end - 2, rate=rate, unit="uV", device="brainflow")
    return None


def _board_and_rate(boards: list[Board], stamps_s: Array, warnings: Warnings) -> tuple[Board, float]:
    steps_s = np.diff(stamps_s)
    steps_s = steps_s[np.abs(steps_s) <= PAUSE_S]
    measured = max(len(steps_s), 1) / max(float(steps_s.sum()), 1e-6)
    board = min(boards, key=lambda each: abs(np.log(each.rate / measured)))
    if steps_s.sum() < _MIN_SPAN_TO_MEASURE_S or abs(measured / board.rate - 1) < 0.25:
        return board, board.rate
    rate = nominal_rate(measured, 0.05)  # Many boards can be set to another rate.
    warnings.add(f"its times give {rate:g} Hz, not the board's usual {board.rate:g}; if you know better, give --rate")
    return board, rate
