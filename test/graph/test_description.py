import runpy
from pathlib import Path

import pytest

from myodrive.errors import InputError
from myodrive.graph.config import load_config
from myodrive.graph.description import describe
from myodrive.graph.launching import launch_arguments, overrides_among
from myodrive.graph.settings import NODES, all_declarations, declarations_of
from myodrive.resources import share_folder
from myodrive.tasks.settings import CORE_NODES
from support.command import saved_profile, saved_sitting


def test_a_simulation_has_the_five_nodes_a_simulator_and_a_rider():
    graph = describe("sim", {})
    assert list(graph.nodes) == [*CORE_NODES, "simulator", "virtual_rider"]
    assert Path(graph.nodes["preprocessor"]["profile"]).is_file()


def test_a_name_reaches_every_node_that_declares_it_and_a_prefix_only_one():
    nodes = describe("sim", {"motion_mapper.max_speed_mps": "0.4", "max_speed_mps": "0.5"}).nodes
    speeds = {node: values["max_speed_mps"] for node, values in nodes.items() if "max_speed_mps" in values}
    assert speeds == {"motion_mapper": 0.4, "safety_supervisor": 0.5}


def test_a_name_means_the_same_in_every_node():
    for node in NODES:
        assert declarations_of(node).items() <= all_declarations().items()


def test_discovery_stays_on_the_machine_whatever_ros_has_exported(monkeypatch):
    monkeypatch.delenv("ROS_DISTRO", raising=False)
    monkeypatch.setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "SUBNET")
    assert describe("sim", {}).environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "LOCALHOST"
    assert describe("sim", {"discovery": "subnet"}).environment["ROS_AUTOMATIC_DISCOVERY_RANGE"] == "SUBNET"
    monkeypatch.setenv("ROS_DISTRO", "humble")
    assert describe("sim", {}).environment["ROS_LOCALHOST_ONLY"] == "1"


def test_a_config_finds_the_files_beside_it(tmp_path, monkeypatch):
    profile, recording = saved_profile(), saved_sitting()
    Path("mine.yaml").write_text(
        f"/**: {{ros__parameters: {{profile: {profile.name}}}}}\n"
        f"emg_driver: {{ros__parameters: {{source: playback, recording: {recording.name}}}}}"
    )
    monkeypatch.chdir("/")
    assert describe(str(tmp_path / "mine.yaml"), {}).nodes["gesture_classifier"]["profile"] == str(profile)


def test_a_bag_may_be_named_from_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))  # A shell leaves the ~ in record:=~/drive as it is.
    assert "recorder" in describe("sim", {"record": "~/drive"}).nodes
    Path("drive").mkdir()
    with pytest.raises(InputError, match="already exists"):
        describe("sim", {"record": "~/drive"})


@pytest.mark.parametrize("name", ["~no-such-user/mine.yaml", "x" * 300], ids=["unknown user", "too long"])
def test_a_config_or_course_whose_path_cannot_be_is_refused(name):
    with pytest.raises(InputError, match=name):
        describe(name, {})
    Path("mine.yaml").write_text(f"simulator: {{ros__parameters: {{course: '{name}'}}}}")
    with pytest.raises(InputError, match=name):
        describe("mine.yaml", {})


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("safety_supervsor: {ros__parameters: {}}", "did you mean 'safety_supervisor'"),
        ("safety_supervisor: {max_speed_mps: 1}", "under 'ros__parameters:'"),
        ("motion_mapper: {ros__parameters: {idle_park_s: 5}}", "motion_mapper has no parameter 'idle_park_s'"),
        ("/**: {ros__parameters: {max_speed_mps: .nan}}", "0.05 to 1.7"),
        ("/**: {ros__parameters: {max_braking_mps2: 0.5}}", "quicker than starting"),
        ("/**: {ros__parameters: {forward: smile}}", "no gesture of the profile"),
        ("/**: {ros__parameters: {namespace: 'a b'}}", "no ROS namespace"),
        ("/**: {ros__parameters: {without: [simulater]}}", "did you mean 'simulator'"),
    ],
)
def test_a_bad_config_is_refused_before_anything_starts(text, remedy):
    Path("mine.yaml").write_text(text)
    with pytest.raises(InputError, match=remedy):
        describe("mine.yaml", {})


@pytest.mark.parametrize("path", sorted((share_folder() / "config").glob("*.yaml")), ids=lambda path: path.stem)
def test_every_config_that_ships_is_valid(path):
    assert load_config(path.stem).sections


def test_launch_arguments_are_the_declared_parameters():
    arguments = launch_arguments("sim")
    assert {"config", "namespace", "profile", "simulator", "course"} <= arguments.keys()
    assert "0.05 to 1.7 m/s" in arguments["max_speed_mps"]


def test_launch_passes_on_only_our_arguments_that_were_given():
    given = {"config": "", "course": "", "seed": "3", "motion_mapper.forward": "open", "lab_robot_name": "x"}
    assert overrides_among(given) == {"seed": "3", "motion_mapper.forward": "open"}
    with pytest.raises(InputError, match="did you mean 'max_speed_mps'"):
        overrides_among({"max_sped_mps": "0.2"})


def test_robot_state_publisher_and_rviz_start_only_where_they_are_installed(monkeypatch):
    monkeypatch.setenv("AMENT_PREFIX_PATH", str(Path.cwd()))
    assert describe("sim", {}).companions == []
    with pytest.raises(InputError, match="rviz2 is not installed"):
        describe("sim", {"rviz": "true"})

    for package in ("robot_state_publisher", "rviz2"):
        Path("lib", package).mkdir(parents=True)
        Path("lib", package, package).touch()
    publisher, rviz = describe("sim", {"rviz": "true"}).companions
    assert publisher.parameters["use_sim_time"]
    assert 'name="left_wheel_joint"' in publisher.parameters["robot_description"]
    assert Path(rviz.arguments[1]).is_file()


@pytest.mark.parametrize("path", sorted((share_folder() / "launch").glob("*.launch.py")), ids=lambda path: path.name)
def test_each_launch_file_starts_the_config_of_its_name(path, monkeypatch):
    monkeypatch.setattr("myodrive.graph.launching.launch_description", lambda config: config)
    config = runpy.run_path(str(path))["generate_launch_description"]()
    assert path.name == f"{config}.launch.py"
    assert "profile" in launch_arguments(config)


@pytest.mark.parametrize("config", ["sim", "assist_sim", "exoskeleton_sim"])
def test_every_node_of_a_simulation_follows_its_clock(config):
    nodes = describe(config, {"record": "bag", "sound": True}).nodes
    assert [node for node, values in nodes.items() if not values.get("use_sim_time")] == []


def test_the_nodes_before_a_switch_port_learn_the_chairs_own_speeds():
    words = {"profile": str(saved_profile()), "full_power_speed_mps": 0.6, "max_speed_mps": 0.8}
    supervisor, mapper = map(describe("switches", words).nodes.get, ("safety_supervisor", "motion_mapper"))
    speeds = {"max_speed_mps": 0.6, "max_reverse_mps": 0.25, "max_turn_radps": 0.6}
    assert supervisor.items() >= (speeds | {"switched": True}).items()
    assert mapper.items() >= (speeds | {"min_speed_share": 1, "door_help": False}).items()
    for wrong, remedy in ({"max_turn_radps": 0.5}, "programmed slower"), ({"full_reverse_mps": 0.4}, "slower reverse"):
        with pytest.raises(InputError, match=remedy):
            describe("switches", words | wrong)
