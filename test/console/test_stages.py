from pathlib import Path

import pytest

from myodrive.console.stages import DRIVE, PRACTISE, SIGNAL, StageGraphs
from myodrive.errors import InputError
from myodrive.graph.config import load_config
from myodrive.graph.description import describe
from myodrive.graph.launching import launch_arguments
from support.command import myodrive, saved_profile


def graphs(name, **overrides):
    config = load_config(name)
    config.override(overrides)
    return StageGraphs(config, Path())


@pytest.mark.parametrize("name", ["console", "wheelchair", "assist", "exoskeleton", "cyton_blink"])
def test_with_no_profile_only_the_sensor_runs(name):
    assert list(graphs(name).graph(SIGNAL, {}).nodes) == ["emg_driver"]


@pytest.mark.parametrize("stage", [PRACTISE, DRIVE])
def test_a_real_sensor_drives_nothing_until_it_is_calibrated(stage):
    with pytest.raises(InputError, match="calibrate first"):
        graphs("wheelchair").graph(stage, {})


def test_practice_has_no_way_to_a_real_base():
    real = {"remap": "cmd_vel:=/base/cmd_vel", "namespace": "chair", "discovery": "subnet", "stop_button": True}
    stages = graphs("wheelchair", **real, motor_port="port", console=True, record="bag")
    first, second = (stages.graph(PRACTISE, {"profile": saved_profile()}) for _ in range(2))
    assert len({"", "chair", first.namespace, second.namespace}) == 4
    assert list(first.nodes)[5:] == ["simulator", "announcer"]
    assert not any("cmd_vel" in rule for rule in first.remaps)
    assert first.environment["MYODRIVE_DISCOVERY"] == "localhost"
    assert not first.nodes["safety_supervisor"]["stop_button"]


def test_drive_is_the_configs_own_graph_with_the_riders_settings_and_a_recorder():
    settings = {"profile": str(saved_profile()), "max_speed_mps": 0.3, "forward": "open"}
    own = {"motor_port": "port", "remap": "cmd_vel:=/base/cmd_vel"}
    drive = graphs("wheelchair", **own).graph(DRIVE, settings, Path("bag"))
    run = describe("wheelchair", own | settings | {"record": "bag", "console": False})
    assert drive == run
    assert {"motor_driver", "recorder"} <= drive.nodes.keys()


@pytest.mark.parametrize("stage", [PRACTISE, DRIVE])
def test_a_real_sensor_is_not_put_on_a_simulators_clock(stage):
    nodes = graphs("console", source="myo").graph(stage, {"profile": saved_profile()}).nodes
    assert not nodes["emg_driver"]["use_sim_time"]
    assert not nodes["safety_supervisor"]["use_sim_time"]


def test_any_graph_can_have_a_console_and_none_waits_for_it():
    assert {"console", "console_port"} <= launch_arguments("wheelchair").keys()
    nodes = describe("sim", {"console": "true", "console_port": "9000", "profile": saved_profile()}).nodes
    assert nodes["console"]["console_port"] == 9000
    assert "console" not in nodes["emg_driver"]["wait_for"]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["--port", "70000"], "65535"),
        (["nowhere"], "nowhere"),
        (["motor_port:=port"], "motor_driver"),
        (["without:=emg_driver"], "console:=true"),
    ],
)
def test_a_bad_command_is_refused_in_one_line(words, named):
    assert named in myodrive("console", *words).refusal()


def test_without_ros_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr("myodrive.graph.runner.ros_is_installed", lambda: False)
    assert "[ros]" in myodrive("console").refusal()
