"""A demo or a replay never commands a base that it did not start. The probe's other nodes stand in for bases."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from emulators import sabertooth
from myodrive.console.stages import DRIVE, StageGraphs
from myodrive.decoding.joint.profile import save_joint_profile
from myodrive.decoding.push.profile import save_push_profile
from myodrive.graph.config import load_config
from myodrive.graph.description import describe
from myodrive.graph.discovery import discovery_environment, domain_is_empty
from myodrive.processes import end_children, start_child
from myodrive.safety.chair.velocity import STILL
from myodrive.tasks.settings import CORE_NODES
from support import joints
from support.command import saved, saved_profile, saved_sitting
from support.needs import module
from support.pushes import push_profile, pushes

module("rclpy")
from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.messages import to_velocity
from support.ros import run_node

pytestmark = pytest.mark.ros
CMD_VEL = topics.command_topic(True)
# As a micro-ROS base can be: its node is taken off ROS's list, and its listener stays.
NAMELESS = """
import ctypes, signal, rclpy
from geometry_msgs.msg import TwistStamped
rclpy.init()
node, agent = map(rclpy.create_node, ("base", "agent"))  # The last node would take the listener with it.
node.create_subscription(TwistStamped, "cmd_vel", print, 1)
assert ctypes.CDLL("librcl.so").rcl_node_fini(ctypes.c_void_p(node.handle.pointer)) == 0
print(flush=True)
signal.pause()
"""


def course(length_m):
    Path("course.yaml").write_text(f"time_limit_s: 300\nroute: [{{to: [{length_m}, 0]}}]")
    return "course:=course.yaml"


def replay():
    return {"profile": saved_profile(), "recording": saved_sitting(repetitions=4)}


def words(settings):
    return [f"{name}:={value}" for name, value in settings.items()]


def moving(commands):
    return [command for command in commands if to_velocity(command) != STILL]


def test_the_demo_steps_aside_for_a_base_says_so_and_completes(probe):
    base = probe.outsider("base", CMD_VEL)
    probe.listen(topics.CLOCK)
    assert probe.until_ended(probe.command("demo", course(1), "real_time_factor:=10")) == 0
    assert (base, probe.heard["/clock"]) == ([], [])
    assert re.search(r"/base listens on /cmd_vel, .* in /rehearsal_\w+; namespace:=/ gives", probe.output())


def test_a_replay_steps_aside_and_drops_a_remap_that_leads_to_the_base(probe):
    base = probe.outsider("base", CMD_VEL._replace(name="/base/cmd_vel"))
    played = {"profile": saved_profile(), "recording": saved_sitting(hold_s=0.33), "remap": "cmd_vel:=/base/cmd_vel"}
    assert probe.until_ended(probe.command("run", "replay", *words(played))) == 0
    assert base == []
    assert "without the remap cmd_vel:=/base/cmd_vel" in probe.output()


def test_a_namespace_given_outright_lets_the_demo_drive_a_base(probe):
    base = probe.outsider("base", CMD_VEL)
    assert probe.until_ended(probe.command("demo", course(1), "real_time_factor:=10", "namespace:=/")) == 0
    assert moving(base)
    assert "warning" not in probe.output()


@pytest.mark.parametrize(
    ("name", "topic", "settings"),
    [
        ("simulator", topics.command_topic(False), {}),
        ("hand", topics.HAND, {"hand_joints": "thumb", "hand_postures": "fist = 1"}),
        ("base", topics.REQUEST._replace(name="wheels"), {"remap": "cmd_vel_request:=wheels"}),
    ],
)
def test_the_simulation_steps_aside_for_a_listener_on_any_of_its_commands(probe, name, topic, settings):
    assert describe("sim", settings, look=True).namespace == ""
    probe.outsider(name, topic)
    graph = describe("sim", settings, look=True)
    assert graph.namespace.startswith("rehearsal_")
    assert f"/{name} listens on /{topic.name}" in graph.warnings[-1]


@pytest.mark.parametrize(("task", "mode"), [("push", "assist"), ("joint", "elbow")])
def test_a_replay_of_torques_steps_aside_for_their_listener_and_not_for_a_wheeled_base(probe, task, mode):
    if task == "push":
        save_push_profile(push_profile(), Path("p"))
    else:
        save_joint_profile(joints.joint_profile(), Path("p"))
    settings = {"task": task, "profile": "p", "recording": saved(pushes() if task == "push" else joints.moving())}
    probe.outsider("base", CMD_VEL)
    probe.outsider("motor_driver", topics.torque_topic(mode))
    (warning,) = describe("replay", settings, look=True).warnings
    assert warning.startswith(f"/motor_driver listens on /{mode}/commands, so")


def test_a_replay_steps_aside_for_a_chair_whose_base_listens_elsewhere(probe):
    probe.listen(topics.STATE)
    probe.start("myo", without=CORE_NODES[:4], remap="cmd_vel:=base/cmd_vel")
    probe.until(lambda: probe.states)
    assert "another safety_supervisor" in describe("replay", replay(), look=True).warnings[-1]


def test_the_consoles_drive_steps_aside_for_a_base_but_not_for_the_drive_that_it_replaces(probe):
    stages = StageGraphs(load_config("sim"), Path())
    assert stages.graph(DRIVE, {}).namespace == ""
    probe.outsider("simulator", CMD_VEL)
    assert stages.graph(DRIVE, {}).namespace == ""
    probe.outsider("base", CMD_VEL)
    assert stages.graph(DRIVE, {}).namespace.startswith("rehearsal_")


def test_the_look_is_cut_short_only_in_a_domain_that_is_closed_and_empty(probe, monkeypatch):
    assert not domain_is_empty()
    monkeypatch.setenv("ROS_DOMAIN_ID", "101")
    assert domain_is_empty()
    monkeypatch.setattr(os, "environ", {**os.environ, **discovery_environment("subnet")})
    assert not domain_is_empty()


@pytest.mark.parametrize(("name", "command"), [("base", ["demo"]), ("simulator", ["run", "sim"])])
def test_a_base_that_appears_during_the_drive_gets_zero_and_the_drive_ends(probe, name, command):
    echo = probe.outsider("_ros2cli_1", CMD_VEL)
    probe.listen(topics.STATE)
    process = probe.command(*command, course(100))
    probe.until(lambda: echo and to_velocity(echo[-1]).linear > 0.3)
    base = probe.outsider(name, CMD_VEL)
    assert probe.until_ended(process) == 1
    assert len(moving(base)) <= 10  # There are 50 in a second.
    assert to_velocity(base[-1]) == STILL
    assert "stopped: foreign_base" in probe.states
    assert f"/{name} listens on /cmd_vel, so this demo or replay has stopped" in probe.output()


def test_a_replay_ends_when_a_simulator_that_it_did_not_start_appears(probe):
    probe.listen(topics.STATE)
    process = probe.command("run", "replay", *words(replay()))
    probe.until(lambda: probe.states)
    base = probe.outsider("simulator", CMD_VEL)
    assert probe.until_ended(process) == 1
    assert moving(base) == []


def test_a_listener_with_no_name_gets_only_zeros_and_then_counts_as_a_base(probe):
    with start_child([sys.executable, "-c", NAMELESS], os.environ, subprocess.PIPE) as base:
        try:
            assert base.stdout.readline() == b"\n"
            assert "no node name listens" in describe("sim", {}, look=True).warnings[-1]
            echo = probe.outsider("_ros2cli_1", CMD_VEL)
            probe.start("sim", real_time_factor=10)
            assert probe.until_ended(probe.nodes["safety_supervisor"]) == 1
            assert echo
            assert moving(echo) == []
        finally:
            end_children([base])


def test_its_own_recorder_and_console_and_a_late_topic_echo_do_not_disturb_the_demo(probe):
    early = probe.outsider("_ros2cli_1", CMD_VEL)
    probe.outsider("plotter", topics.REQUEST)
    own = ("--record", "bag", "console:=true", "console_port:=0", "hand_joints:=thumb", "hand_postures:=fist = 1")
    process = probe.command("demo", *own, course(8), "real_time_factor:=2")  # Discovery may take 3 s.
    probe.until(lambda: moving(early))
    late = probe.outsider("_ros2cli_2", CMD_VEL)
    assert probe.until_ended(process) == 0
    assert moving(late)
    assert "warning" not in probe.output()


def test_a_supervisor_on_simulated_time_refuses_a_motor_driver(probe):
    with sabertooth.Emulator() as motors:
        probe.start("wheelchair", without=CORE_NODES, **motors.parameters)
        ran = run_node("safety_supervisor", "-p", "use_sim_time:=true")
    assert ran.returncode == 2
    assert "unset use_sim_time" in ran.stderr.splitlines()[-1]
