import numpy as np
import pytest

from myodrive.signal.grids import electrode_map, electrode_places
from myodrive.signal.maps import filled, normalised, rms_maps


def hill(grid="13x5", channels=64):
    return 10 / (1 + np.square((electrode_places(grid, channels) - (6, 2)) / 4).sum(axis=1))


@pytest.mark.parametrize(("grid", "channels", "pads"), [("13x5", 64, 1), ("2x13x5", 128, 2)])
def test_each_electrodes_rms_stands_in_its_place(grid, channels, pads):
    levels = 1 + np.arange(channels) / 500
    maps = rms_maps(np.sqrt(2) * np.sin(np.arange(1000) * np.pi / 10)[:, None] * levels, grid)
    assert [each.shape for each in maps] == [(13, 5)] * pads
    layout = electrode_map(grid)
    np.testing.assert_allclose(np.hstack(maps), np.where(layout >= 0, levels[layout], np.nan))


def test_normalising_gives_percent_of_the_mean_whatever_the_strength():
    np.testing.assert_allclose(
        normalised(np.array([[1, 2, 3], [10, 20, 30], [0, 0, 0]])), [[50, 100, 150]] * 2 + [[0] * 3]
    )


def test_a_muscles_smooth_hill_is_left_as_it_is():
    np.testing.assert_array_equal(filled(hill(), "13x5"), hill())


@pytest.mark.parametrize("factor", [0, 0.2, 20, np.nan])
def test_bad_electrodes_are_filled_from_their_neighbours_even_side_by_side(factor):
    levels = hill()
    levels[[5, 30, 31, 32, 45, 60]] *= factor
    np.testing.assert_allclose(filled(levels, "13x5"), hill(), rtol=0.45)


def test_a_channel_that_is_missing_throughout_leaves_no_hole_in_the_map():
    samples = np.ones((50, 64))
    samples[:, 9] = samples[10:20] = np.nan
    np.testing.assert_array_equal(rms_maps(samples, "16x4"), np.ones((1, 16, 4)))


def test_one_pad_is_never_filled_from_the_other():
    levels = np.repeat([1.0, 50.0], 64)
    damaged = levels.copy()
    damaged[electrode_map("2x13x5")[5:8, 4]] = np.nan
    np.testing.assert_array_equal(filled(damaged, "2x13x5"), levels)


def test_a_channel_beside_the_grid_is_left_alone():
    assert filled(np.r_[np.ones(64), 99.0], "16x4")[-1] == 99
