import numpy as np
import pytest

from myodrive.evaluation.report.drawing import picture
from myodrive.evaluation.report.grid_plots import ClassLevels, contour_maps
from myodrive.signal.stream import SignalInfo


def test_a_labels_rms_is_of_its_scored_samples_that_are_numbers():
    labels = np.array(["rest"] * 4 + ["fist"] * 4 + ["open"] * 2, object)
    samples = np.array([99, 1, -1, np.nan, 99, 3, -3, 3, np.nan, np.nan])[:, None] * [1, 2]
    levels = ClassLevels(labels, samples[:, 0] != 99, ["rest", "fist", "open"])
    for rows in (slice(0, 6), slice(6, 10)):
        levels.add(rows, samples[rows])
    assert {name: rms.tolist() for name, rms in levels.rms().items()} == {"rest": [1, 2], "fist": [3, 6]}


@pytest.mark.parametrize(("grid", "channels"), [("2x13x5", 128), ("13x5", 32), ("1x8", 8)])
def test_each_class_gets_a_map_that_names_its_strength(grid, channels):
    info = SignalInfo(1000, tuple(map(str, range(channels))), "uV", grid=grid)
    figure = contour_maps(info, {"rest": np.full(channels, 4.0), "fist": np.linspace(40, 60, channels)})
    assert [axes.get_title() for axes in figure.axes[:2]] == ["rest\n4 uV", "fist\n50 uV"]
    assert sum(len(line.get_xdata()) for line in figure.axes[1].lines) == channels
    assert picture(figure, "maps").startswith("<img")
