import csv
from pathlib import Path

import pytest

from myodrive.decoding.blink.profile import save_blink_profile
from myodrive.errors import InputError
from myodrive.graph.description import describe
from support.blinks import blink_profile, forehead
from support.command import myodrive, saved, saved_profile, saved_sitting
from support.recordings import shared_data


@pytest.fixture
def blinks():
    save_blink_profile(blink_profile(), Path("b.profile"))
    return "b.profile"


@pytest.mark.parametrize("channels", ["fp1,fp2", "fp1"])
@pytest.mark.parametrize(("first", "later"), [(1, 2), (2, 1)])
def test_real_triple_blinks_stop_in_another_sitting_and_fewer_do_not(first, later, channels):
    first, later = (shared_data("blinks", f"sitting{number}.csv.gz") for number in (first, later))
    assert myodrive("calibrate", first, "--task", "blink", "--channels", channels, "--out", "p").code == 0
    (result,) = myodrive("evaluate", later, "--profile", "p", "--json").json()["results"]
    assert result["stopped"].pop("blink_3") == result["trials"]["blink_3"] == 4
    # One channel cannot tell which eyes closed.
    allowed = {"left_wink_3", "right_wink_3"} if channels == "fp1" else set()
    assert {label for label, stops in result["stopped"].items() if stops} <= allowed
    assert 0 < result["delay_ms"] <= result["longest_delay_ms"] < 150


def test_decode_marks_each_blink_and_the_stop(blinks):
    recording = saved(forehead(("blink_2", "blink_3"), (0, 200), names=("ch1", "ch3")))
    assert myodrive("decode", recording, "--profile", blinks, "--out", "out.csv").code == 0
    rows = list(csv.DictReader(Path("out.csv").read_text().splitlines()))
    assert [row["stop"] for row in rows if row["blink"] == "1"] == list("00001")


def test_evaluate_fails_when_triple_blinks_are_missed(blinks):
    ran = myodrive("evaluate", saved(forehead(gap_s=0.8)), "--profile", blinks, "--max-missed", 0)
    assert (ran.code, "0 of 3" in ran.out, "triple blinks missed" in ran.err) == (1, True, True)


def test_a_refused_calibration_writes_nothing():
    myodrive("calibrate", saved(forehead(height_uv=0)), "--task", "blink", "--out", "p").refusal(3)
    assert not Path("p").exists()


@pytest.mark.parametrize("words", [["--report", "r.html"], ["--max-wrong", 1], ["max_speed_mps:=0.3"]], ids=str)
def test_flags_of_other_tasks_are_refused(blinks, words):
    assert "leave" in myodrive("evaluate", saved(forehead()), "--profile", blinks, *words).refusal()


def test_a_graph_whose_blink_stop_could_not_work_does_not_start(blinks):
    profile = str(saved_profile("face"))
    replay = {"profile": profile, "recording": str(saved_sitting("face"))}
    for overrides, words in (
        ({"blink_profile": "absent"}, "absent"),
        ({"blink_profile": profile}, "a blink profile is needed"),
        ({"blink_profile": blinks}, "needs the channel ch3"),
        ({"blink_detector.blink_profile": blinks}, "same blink_profile"),
        ({"safety_supervisor.blink_profile": blinks}, "same blink_profile"),
        ({"blinks_latch": "true"}, "no blink stop"),
    ):
        with pytest.raises(InputError, match=words):
            describe("replay", replay | overrides)
