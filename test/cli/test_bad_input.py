import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from myodrive.cli.main import COMMANDS
from myodrive.devices.synthetic import synthetic_recording
from support.command import myodrive, saved, saved_profile, saved_sitting


@pytest.mark.parametrize(
    "words",
    [
        "inspect gone.csv",
        "calibrate gone.csv --out p",
        "decode gone.csv --profile armband.profile --out o.csv",
        "evaluate armband-5.csv --profile gone.csv",
        "demo --profile armband.profile --rider gone.csv",
        "demo --course gone.csv",
        "run gone.csv",
        "run replay --profile armband.profile recording:=gone.csv",
    ],
)
def test_a_missing_file_is_named(words):
    saved_profile(), saved_sitting()
    assert "gone.csv" in myodrive(*words.split()).refusal()


@pytest.mark.parametrize(("rest_becomes", "others_too", "cause"), [("", True, "no labels"), ("", False, "no 'rest'")])
def test_calibration_needs_labels_and_rest(rest_becomes, others_too, cause):
    sitting = synthetic_recording("armband", 1, 1, 1.0)
    labels = np.where((sitting.labels == "rest") | others_too, rest_becomes, sitting.labels)
    assert cause in myodrive("calibrate", saved(replace(sitting, labels=labels)), "--out", "p").refusal()
    assert not Path("p").exists()


def test_a_signal_that_cannot_be_driven_with_is_refused_with_exit_3():
    sitting = synthetic_recording("armband", 1, 2, 1.0)
    noise = np.random.default_rng(0).standard_normal(sitting.samples.shape)
    assert "told from rest" in myodrive("calibrate", saved(replace(sitting, samples=noise)), "--out", "p").refusal(3)


@pytest.mark.parametrize(
    "words",
    ["decode {} --out o.csv", "evaluate {}", "demo --rider {}", "run replay recording:={}"],
)
def test_a_profile_for_other_channels_is_refused_with_both_sides_named(words):
    line = myodrive(*words.format(saved_sitting("face")).split(), "--profile", saved_profile()).refusal()
    assert "8 raw channels" in line
    assert "2 raw channels (left, right)" in line
    assert not Path("o.csv").exists()


@pytest.mark.parametrize("words", ["run sim", "demo", "decode r.csv --profile p --out o.csv", "evaluate r --profile p"])
def test_a_misspelt_parameter_gets_the_right_name(words):
    assert "did you mean 'max_speed_mps'?" in myodrive(*words.split(), "max_sped_mps:=0.5").refusal()


@pytest.mark.parametrize(
    ("words", "remedy"),
    [
        ("", "use one of"),
        ("decod", "did you mean 'decode'"),
        ("inspect", "required: REC"),
        ("inspect r.csv --rate 0", "50 to 10240"),
        ("inspect r.csv a:=1", "takes no parameters"),
        ("run sim max_speed_mps=1", "name:=value"),
        ("demo --rider r.csv", "--profile"),
        ("demo forward:=none", "needs a gesture for forward"),
        ("demo --picture no/such/folder.png", "does not exist"),
    ],
)
def test_bad_usage_gets_its_remedy(words, remedy):
    assert remedy in myodrive(*words.split()).refusal()


def test_an_output_never_replaces_an_input():
    recording = saved_sitting()
    before = recording.read_bytes()
    assert "also an input" in myodrive("decode", recording, "--profile", saved_profile(), "--out", recording).refusal()
    assert recording.read_bytes() == before


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(command):
    assert command in myodrive("--help").out
    assert myodrive(command, "--help").out.startswith(f"usage: myodrive {command}")


def test_a_label_that_the_locale_cannot_show_is_escaped():
    Path("a.csv").write_text("time,emg,label\n0,1,flexión\n0.005,-1,flexión\n", encoding="utf-8")
    command = [sys.executable, "-m", "myodrive", "inspect", "a.csv"]
    ran = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "ascii"}, capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")
    assert r"flexi\xf3n" in ran.stdout
