import csv

import numpy as np
import pytest

from myodrive.devices.synthetic import synthetic_recording
from support.command import myodrive, saved, saved_profile, saved_sitting


def decoded(*words):
    assert myodrive("decode", *words, "--out", "out.csv").code == 0
    with open("out.csv") as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def test_inspect_gives_the_unfiltered_mean_of_what_is_there():
    sitting = synthetic_recording("face", 3, 1, 1.0)
    sitting.samples[5, 0] = np.nan
    found = myodrive("inspect", saved(sitting), "--json").json()
    assert (found["rate"], found["samples"], found["channels"], found["unit"]) == (250, 2000, ["left", "right"], "uV")
    assert found["labels"] == ["rest", "smile", "eyebrows", "lip_left", "lip_right"]
    assert found["mean"] == pytest.approx(np.nanmean(sitting.samples, axis=0), rel=1e-5)
    assert found["warnings"] == ["1 values are missing or not numbers"]


def test_a_calibrated_profile_scores_well_on_another_sitting():
    assert myodrive("calibrate", saved_sitting(seed=1, repetitions=3), "--out", "p").code == 0
    scores = myodrive("evaluate", saved_sitting(seed=2), saved_sitting(seed=3), "--profile", "p", "--json").json()
    assert scores["accuracy"] > 97
    assert scores["wrong"] < 2
    assert scores["samples"] == 2 * 8 * 400
    assert "false starts" in myodrive("evaluate", "armband-2.csv", "--profile", "p").out


def test_decode_moves_each_way_as_mapped_and_decides_every_50_ms():
    table = decoded(saved_sitting(), "--profile", saved_profile())
    assert np.diff(table["time"].astype(float)).max() <= 0.05
    ways = {"fist": ("linear", 1), "open": ("linear", -1), "flexion": ("angular", 1), "extension": ("angular", -1)}
    for gesture, (column, sign) in ways.items():
        assert sign * np.median(table[column][table["gesture"] == gesture].astype(float)) > 0.1


def test_a_parked_chair_decides_but_does_not_move():
    table = decoded(saved_sitting(), "--profile", saved_profile(), "--parked")
    assert "fist" in table["gesture"]
    assert not table["linear"].astype(float).any()
    assert not table["angular"].astype(float).any()


def test_decode_takes_parameters_anywhere_on_the_line():
    table = decoded("max_speed_mps:=0.2", saved_sitting(), "--profile", saved_profile())
    assert 0.1 < table["linear"].astype(float).max() <= 0.2
