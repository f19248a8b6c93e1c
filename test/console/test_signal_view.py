import json
from dataclasses import replace

import numpy as np
import pytest

from myodrive.console.signal_view import SignalView
from myodrive.devices.pushing_arm import PushingArm
from myodrive.devices.synthetic import ANATOMIES, SyntheticMuscles
from myodrive.signal.quality.faults import Verdict
from myodrive.signal.stream import Block
from support.recordings import perform


def viewed(info, samples, block_s=0.25, verdicts=None):
    view, rows = SignalView(info), round(block_s * info.rate)
    for start in range(0, len(samples), rows):
        view.hear([Block(start / info.rate, samples[start : start + rows])], verdicts or {})
    json.dumps([view.sections, view.traces_after(0)], allow_nan=False)
    return view


def complaints(view):
    return {index: each["words"] for index, each in enumerate(view.sections["electrodes"]) if each["level"] != "good"}


@pytest.mark.parametrize("placement", ANATOMIES)
def test_sound_electrodes_are_good_at_rest_and_at_work(placement):
    muscles = SyntheticMuscles(placement, 4)
    for script in ([("rest", 5)], [("rest", 2), (muscles.gestures[1], 4)]):
        assert complaints(viewed(muscles.info, perform(muscles, *script))) == {}


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda x, t: 0 * x + 7, "flat"),
        (lambda x, t: np.nan * x, "not a number"),
        (lambda x, t: np.inf + x, "not a number"),
        (lambda x, t: x + 500 * np.sin(2 * np.pi * 60 * t), "mains hum"),
        (lambda x, t: np.clip(500 * (x - x.mean()), -400, 400), "end of its range"),
        (lambda x, t: 20 * x, "noisier"),
        (lambda x, t: x / 50, "quieter"),
    ],
)
@pytest.mark.parametrize("placement", ["armband", "thumb_grid"])
def test_a_bad_electrode_is_named_with_a_remedy_before_any_calibration(placement, spoil, words):
    muscles = SyntheticMuscles(placement, 4)
    samples = perform(muscles, ("rest", 5)).astype(float)
    samples[:, 2] = spoil(samples[:, 2], np.arange(len(samples)) / muscles.info.rate)
    ((channel, said),) = complaints(viewed(muscles.info, samples)).items()
    assert (channel, words in said, "; " in said) == (2, True, True)


def test_an_envelope_at_zero_is_doubted_only_until_it_has_moved():
    samples = np.zeros((2000, 2))
    samples[400:800, 0] = PushingArm(1).emit("contact", 400)[:, 0]
    view = viewed(PushingArm(1).info, samples)
    assert [each["level"] for each in view.sections["electrodes"]] == ["good", "warn"]


def test_the_preprocessors_complaint_is_shown():
    muscles = SyntheticMuscles("armband", 4)
    verdicts = {"emg1": "no samples yet", "emg2": Verdict.DROPOUT.words}
    assert complaints(viewed(muscles.info, perform(muscles, ("rest", 2)), verdicts=verdicts)) == {1: verdicts["emg2"]}


def test_the_spectrum_shows_hum_and_the_traces_do_not():
    info = replace(SyntheticMuscles("armband", 4).info, rate=1000)
    view = viewed(info, np.tile(100 * np.sin(2 * np.pi * 60 * np.arange(4000) / 1000)[:, None], 8))
    assert np.argmax(view.sections["spectrum"]["db"]) * view.sections["spectrum"]["step_hz"] == 60
    assert np.abs(view.traces_after(view.column_count - 50)["high"]).max() < 1


def test_traces_lose_no_sample_however_blocks_are_cut():
    muscles = SyntheticMuscles("armband", 4)
    samples = perform(muscles, ("fist", 0.9))
    whole, cut = (viewed(muscles.info, samples, block_s).traces_after(0) for block_s in (0.9, 0.015))
    assert whole == cut
    assert np.shape(whole["low"]) == (8, 90)


def test_a_grid_has_a_map_that_follows_the_muscles_and_an_unknown_grid_has_none():
    muscles = SyntheticMuscles("thumb_grid", 4)
    resting, pressing = (viewed(muscles.info, perform(muscles, (g, 1.5))).sections for g in ("rest", "press_0"))
    assert (np.shape(pressing["map"]["pads"]), len(pressing["signal"]["shown"])) == ((2, 13, 5), 8)
    assert pressing["map"]["peak"] > 3 * resting["map"]["peak"]
    assert "map" not in viewed(replace(muscles.info, grid="round"), perform(muscles, ("rest", 1.5))).sections
