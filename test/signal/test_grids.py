import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.signal.grids import electrode_map


def test_the_13x5_grid_snakes_along_its_columns_from_an_empty_corner():
    numbers = electrode_map("13x5") + 1
    assert numbers.shape == (13, 5)
    assert numbers[[0, 1, 12]].tolist() == [[0, 25, 26, 51, 52], [1, 24, 27, 50, 53], [12, 13, 38, 39, 64]]


def test_two_grids_lie_side_by_side_and_hold_each_channel_once():
    both = electrode_map("2x13x5")
    assert np.array_equal(both[:, :5], electrode_map("13x5"))
    assert both[0, 5:].tolist() == [-1, 88, 89, 114, 115]
    assert sorted(both.ravel()) == [-1, -1, *range(128)]


def test_any_other_grid_is_numbered_row_by_row():
    assert electrode_map("2x3").tolist() == [[0, 1, 2], [3, 4, 5]]


@pytest.mark.parametrize("grid", ["", "16", "0x4", "3x13x5", "-2x4", "999x999", "4x4\n"])
def test_an_unknown_grid_is_refused(grid):
    with pytest.raises(InputError, match="such as 16x4"):
        electrode_map(grid)
