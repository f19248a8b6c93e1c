"""Where each channel's electrode sits on a grid."""

import re

import numpy as np

from myodrive.errors import InputError, one_line
from myodrive.signal.stream import MAX_CHANNELS, Array

NO_ELECTRODE = -1
_TWO_PADS = "2x13x5"
_PAD_SPACING = 100  # In electrodes: two pads lie on different muscles, and are never neighbours.


def electrode_map(grid: str) -> Array:
    """Return (rows, columns) of channel indices from 0, with -1 where there is no electrode.

    `13x5` is OT Bioelettronica's GR08MM1305, seen with its connector toward you, and `2x13x5` is two of them side by
    side. Any other `RxC` is numbered row by row.
    """
    if grid == "13x5":
        return _snake(first_channel=0)
    if grid == _TWO_PADS:
        return np.hstack([_snake(first_channel=0), _snake(first_channel=64)])
    size = re.fullmatch(r"([1-9][0-9]{0,2})x([1-9][0-9]{0,2})", grid)
    if not size or int(size[1]) * int(size[2]) > MAX_CHANNELS:
        raise InputError(
            f"the grid is '{one_line(grid)}'; use 13x5, 2x13x5, or rows and columns such as 16x4, "
            f"with up to {MAX_CHANNELS} electrodes"
        )
    return np.arange(int(size[1]) * int(size[2])).reshape(-1, int(size[2]))


def pads(grid: str) -> list[Array]:
    """Return the part of `electrode_map` for each separate pad."""
    return np.hsplit(electrode_map(grid), 2 if grid == _TWO_PADS else 1)


def electrode_places(grid: str, channels: int) -> Array:
    """Return (channels, 2): each one's row and column, or NaN for a channel that is not on the grid."""
    places = np.full((channels, 2), np.nan)
    for index, pad in enumerate(pads(grid)):
        present = (pad >= 0) & (pad < channels)
        places[pad[present]] = np.argwhere(present) + np.array([0, index * _PAD_SPACING])
    return places


def _snake(first_channel: int) -> Array:
    columns = np.concatenate([[NO_ELECTRODE], first_channel + np.arange(64)]).reshape(5, 13)
    columns[1::2] = columns[1::2, ::-1].copy()
    return columns.T
