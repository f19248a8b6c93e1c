"""The starter profile drives a simulator with no calibration, and never a real chair."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from emulators.myo import Emulator
from myodrive.console.stages import DRIVE, PRACTISE, SIGNAL, StageGraphs
from myodrive.decoding.archive import STARTER_FILE
from myodrive.decoding.gesture.profile import load_profile, save_profile
from myodrive.decoding.gesture.starter import is_starter
from myodrive.devices.synthetic import synthetic_recording
from myodrive.errors import InputError
from myodrive.graph.config import load_config
from myodrive.graph.description import describe
from myodrive.recordings.reading import read_recording
from myodrive.safety.state import Mode
from myodrive.tasks.gesture.replay import Pipeline, PipelineParameters
from support.command import myodrive, saved, saved_profile
from support.recordings import shared_data
from support.sensors import Running

REMEDY = "make the rider's own"
LIVE = {"source": "myo", "without": "virtual_rider", "use_sim_time": False}


@pytest.fixture
def sitting():
    """Synthetic muscles under a Myo, with the starter's gestures."""
    made = synthetic_recording("armband", 5, 1, 2.0)
    made.labels[made.labels == "open"] = "radial"
    return saved(replace(made, info=Emulator.info, samples=np.round((made.samples - made.samples.mean(axis=0)) / 8)))


@pytest.fixture(autouse=True)
def _start_nothing(monkeypatch):
    monkeypatch.setattr("myodrive.graph.runner.run_graph", lambda graph, all_needed=False: 0)


def test_it_is_small_and_has_a_gesture_for_each_direction():
    assert STARTER_FILE.stat().st_size < 200_000
    assert load_profile("starter").classes == ("rest", "extension", "fist", "flexion", "radial")


def test_a_file_of_that_name_comes_first_but_a_folder_does_not():
    Path("starter").mkdir()
    Path("mine.yaml").write_text("/**: {ros__parameters: {profile: starter}}")
    assert is_starter(load_config("mine.yaml").shared["profile"])
    Path("starter").rmdir()
    saved_profile().rename("starter")
    assert "open" in load_profile("starter").classes
    assert not is_starter("starter")


def test_the_offline_commands_take_it_by_name(sitting):
    assert myodrive("decode", sitting, "--profile", "starter", "--out", "out.csv").code == 0
    assert myodrive("evaluate", sitting, "--profile", "starter", "--json").json()["accuracy"] is not None


@pytest.mark.parametrize(
    "words",
    [
        "wheelchair motor_port:=port",
        "wheelchair motor_port:=port simulator.course:=default",
        "wheelchair without:=motor_driver",
        "myo",
        "myo without:=safety_supervisor discovery:=subnet simulator.course:=default",
        "replay recording:=recording.csv namespace:=/",
    ],
)
def test_a_graph_that_could_move_a_real_chair_refuses_it(words, sitting):
    assert REMEDY in myodrive("run", *words.split(), "--profile", "starter").refusal()


def test_it_is_known_by_its_path_and_in_any_copy():
    shutil.copy(STARTER_FILE, "copied")
    save_profile(load_profile("starter"), Path("saved"))
    for name in (STARTER_FILE, "copied", "saved"):
        assert REMEDY in myodrive("run", "myo", f"profile:={name}").refusal()


def test_refitted_with_the_riders_recording_it_is_their_own(sitting):
    assert myodrive("calibrate", sitting, "--base", "starter", "--out", "me.profile").code == 0
    assert myodrive("run", "wheelchair", "motor_port:=port", "profile:=me.profile").code == 0


@pytest.mark.parametrize(
    ("config", "settings"),
    [("sim", LIVE), ("sim", LIVE | {"namespace": "/"}), ("replay", {"recording": "recording.csv"})],
)
def test_in_a_simulation_or_a_replay_the_supervisor_keeps_it_from_any_other_base(config, settings, sitting):
    graph = describe(config, settings | {"profile": "starter"})
    assert graph.nodes["safety_supervisor"]["guarded_topics"] == ("cmd_vel",)


def test_the_console_practises_with_it_but_does_not_drive():
    config = load_config("wheelchair")
    config.override({"profile": "starter", "motor_port": "port"})
    stages = StageGraphs(config, Path())
    stages.graph(SIGNAL, {})
    assert "simulator" in stages.graph(PRACTISE, {}).nodes
    with pytest.raises(InputError, match=REMEDY):
        stages.graph(DRIVE, {})


def live_outcomes(data_set):
    samples = read_recording(shared_data(data_set, "p01", "later1.csv.gz"))[0].samples[:14_000]
    samples = samples[: len(samples) // 2 * 2]  # The band sends pairs.
    with Emulator() as band, Running("myo", **band.parameters) as driver:
        band.until_streaming()
        band.send(samples)
        driver.until_rows(len(samples))
    profile = load_profile("starter")
    profile.check_fits(driver.infos[0], "the band")
    pipeline = Pipeline(profile, PipelineParameters(), keep_awake=True)
    return [outcome for block in driver.blocks for outcome in pipeline.process(block)]


@pytest.mark.parametrize("data_set", ["shift", "armband"])
def test_a_stranger_with_a_live_myo_has_no_signal_fault(data_set):
    assert not [each.state for each in live_outcomes(data_set)[20:] if each.state.mode is Mode.STOPPED]


@pytest.mark.parametrize("data_set", ["shift", "armband"])
def test_a_stranger_with_a_live_myo_drives_forward(data_set):
    assert max(each.command.linear for each in live_outcomes(data_set)) > 0.1
