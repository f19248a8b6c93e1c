from pathlib import Path

import numpy as np
import pytest

from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from support.command import myodrive
from support.file_writers import noise
from support.recordings import shared_data

ANGLES = (45 + 40 * np.sin(np.arange(300) / 30)).round(1)


def table(name):
    rows = (f"{n / 100},{ANGLES[n]},{a},{b}\n" for n, (a, b) in enumerate(noise(300, 2)))
    Path("a.csv").write_text(f"time,{name},biceps,triceps\n" + "".join(rows))
    return "a.csv"


@pytest.mark.parametrize(
    ("name", "flag"), [("angle", None), ("Knee Angle (deg)", None), ("gonio", "gonio"), ("q", "2")]
)
def test_an_angle_is_kept_apart_from_the_channels(name, flag):
    recording, _ = read_recording(table(name), ReadOptions(angle=flag))
    assert recording.info.channels == ("biceps", "triceps")
    np.testing.assert_array_equal(recording.angles, ANGLES)


@pytest.mark.parametrize("person", ["knee/p13", "elbow/p01"])
def test_angles_survive_conversion_to_csv(person):
    path = shared_data(person, "later1.csv.gz")
    assert myodrive("convert", path, "out.csv").code == 0
    recording, _ = read_recording("out.csv")
    assert len(recording.info.channels) == 4
    np.testing.assert_allclose(recording.angles, np.loadtxt(path, delimiter=",", skiprows=4)[:, -1], rtol=1e-6)


def test_conversion_to_a_bag_says_that_angles_are_lost():
    assert "angles are left out" in myodrive("convert", table("angle"), "bag").err
