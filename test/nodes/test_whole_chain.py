"""From a sensor's bytes to a motor controller's, through the graph that users run."""

import os
import shlex
import signal
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from devices.motors.bench import CHAIRS
from emulators import myo, sabertooth
from myodrive.devices.stretches import RecordedMuscles
from myodrive.processes import start_child
from myodrive.recordings.reading import read_recording
from support.command import myodrive
from support.needs import module
from support.recordings import shared_data

module("rclpy")
from std_msgs.msg import Bool

from myodrive.nodes.plumbing import topics

pytestmark = pytest.mark.ros
WHEELS = {"fist": (1, 1), "flexion": (-1, 1), "extension": (1, -1)}
# All three follow from a lost sensor, and the supervisor names whichever it notices first.
SILENCES = ("stopped: signal_silent", "stopped: intent_silent", "stopped: request_silent")
STOP_BOTH = bytes.fromhex("80000000 80040004")
# A chair cannot tell these nodes' ends apart, so each is tried with one.
UPSTREAM = {"whill": ["preprocessor"], "switches": ["gesture_classifier"], "gamepad": ["motion_mapper"]}
HOLD_S, BREAK_S = 4.0, 1.0


@contextmanager
def worn(sensor, muscles, cues):
    """Send the latest cue's EMG in real time. The arm rests now and then, which a stalled motor driver waits for."""
    ended = threading.Event()

    def perform():
        sensor.until_streaming()
        began_s, sent = time.monotonic(), 0
        while not ended.wait(0.01):
            elapsed_s = time.monotonic() - began_s
            rows = int(elapsed_s * muscles.info.rate - sent) // 2 * 2  # A Myo sends pairs.
            holding = cues and elapsed_s % (HOLD_S + BREAK_S) < HOLD_S
            sensor.send(muscles.emit(cues[-1].data if holding else "rest", rows))
            sent += rows

    arm = threading.Thread(target=perform, daemon=True)
    arm.start()
    try:
        yield
    finally:
        ended.set()
        arm.join()


def directions(motors, least=2):
    return tuple(0 if abs(power) < least else power // abs(power) for power in motors.outputs)


def test_wheels_follow_a_real_arm_and_stop_when_the_driver_is_killed_or_the_sensor_unplugged(probe):
    person = shared_data("armband", "p01")
    assert myodrive("calibrate", person / "first.csv.gz", "--out", "p").code == 0
    muscles = RecordedMuscles(read_recording(person / "later1.csv.gz")[0], seed=1)
    probe.listen(topics.STATE, topics.RIDER_GESTURE, topics.EMG_RAW)

    with myo.Emulator() as sensor, sabertooth.Emulator() as motors:
        probe.start("wheelchair", profile="p", publish_description=False, **sensor.parameters, **motors.parameters)
        with worn(sensor, muscles, probe.heard["rider/gesture"]):
            probe.until(lambda: motors.timeout_s and probe.heard["emg/raw"])
            assert motors.outputs == (0, 0)
            for gesture, wheels in WHEELS.items():
                probe.hold_until(gesture, lambda wheels=wheels: directions(motors) == wheels)
                probe.hold_until("rest", lambda: motors.outputs == (0, 0))

            left_running = False
            while not left_running:  # A busy machine may have parked the chair just before the kill.
                timeouts = motors.timeouts
                probe.hold_until("fist", lambda: min(motors.outputs) > 5)
                probe.nodes["motor_driver"].kill()
                assert probe.until_ended(probe.nodes["motor_driver"]) == -signal.SIGKILL
                motors.pump()
                probe.until(lambda: motors.outputs == (0, 0))
                left_running = not motors.received.endswith(STOP_BOTH)
                assert motors.timeouts > timeouts or not left_running
                probe.restart("motor_driver")

            probe.hold_until("fist", lambda: min(motors.outputs) > 5)
        sensor.unplug()
        probe.until(lambda: probe.states[-1] in SILENCES and motors.outputs == (0, 0))
        sent = len(motors.received)
        probe.until(lambda: motors.received[sent:].count(STOP_BOTH) > 25)
        assert motors.outputs == (0, 0)
        assert not probe.call("wake").success
    assert motors.stored_writes == 0


@pytest.fixture
def arm(probe):
    """A real person's recording, as an emulated Myo's bytes, with their profile in `p`."""
    person = shared_data("armband", "p01")
    assert myodrive("calibrate", person / "first.csv.gz", "--out", "p").code == 0
    probe.listen(topics.STATE, topics.RIDER_GESTURE)
    muscles = RecordedMuscles(read_recording(person / "later1.csv.gz")[0], seed=1)
    with myo.Emulator() as sensor, worn(sensor, muscles, probe.heard["rider/gesture"]):
        yield sensor


def drive_forward(probe, chair):
    probe.hold_until("fist", lambda: min(chair.outputs) > 0.05)


def stands_free(chair):
    return chair.outputs == (0, 0) and not chair.holding


@pytest.mark.parametrize("controller", CHAIRS)
def test_a_real_arm_drives_a_makers_chair_which_every_death_and_pulled_cable_stops(probe, arm, controller):
    probe.listen(topics.ODOM, topics.BATTERY, topics.JOINT_STATES)
    with CHAIRS[controller]() as chair:
        probe.start(controller, profile="p", sound=False, motor_port=chair.port, **arm.parameters)
        for gesture, wheels in WHEELS.items():
            probe.hold_until(gesture, lambda wheels=wheels: directions(chair, 0.02) == wheels)
            probe.hold_until("rest", lambda: chair.outputs == (0, 0) and chair.holding)
        assert probe.call("park").success
        probe.until(lambda: stands_free(chair))
        for node in (*UPSTREAM[controller], "safety_supervisor", "motor_driver"):
            drive_forward(probe, chair)
            probe.nodes[node].kill()
            probe.until(lambda: stands_free(chair))
            probe.restart(node)
        drive_forward(probe, chair)
        chair.unplug()
        probe.until(lambda: chair.outputs == (0, 0) and probe.states[-1].startswith("stopped"))
        chair.plug()
        probe.until(lambda: stands_free(chair) and probe.states[-1].startswith("parked"))
        drive_forward(probe, chair)
        probe.nodes["emg_driver"].kill()
        probe.until(lambda: stands_free(chair))
    if controller == "whill":
        assert probe.heard["battery_state"][-1].percentage == pytest.approx(0.8)
        assert max(each.twist.twist.linear.x for each in probe.heard["odom"]) > 0.05
        assert probe.heard["joint_states"][-1].name == ["left_wheel_joint", "right_wheel_joint"]


def start_unit(probe):
    """Do as systemd would: only the unit's environment, in its folder."""
    lines = [line.split("=", 1) for line in Path("myodrive.service").read_text().splitlines() if "=" in line]
    environment = dict(shlex.split(text)[0].split("=", 1) for key, text in lines if key == "Environment")
    probe._children.append(
        started := start_child(shlex.split(dict(lines)["ExecStart"]), environment | {"PATH": os.defpath})
    )
    return started


def kill_node(parent, node):
    children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
    (pid,) = (pid for pid in children if f"\0{node}\0" in Path("/proc", pid, "cmdline").read_text())
    os.kill(int(pid), signal.SIGKILL)


def test_a_service_waits_for_the_chair_keeps_a_latched_stop_across_a_crash_and_saves_what_led_to_it(probe, arm):
    with CHAIRS["whill"]() as chair:
        chair.unplug()
        words = [f"{name}:={value}" for name, value in (arm.parameters | chair.parameters | {"sound": False}).items()]
        assert myodrive("service", "whill", "--profile", "p", *words).code == 0
        service = start_unit(probe)
        probe.until(lambda: "stopped: motor_fault" in probe.states)
        chair.plug()
        drive_forward(probe, chair)
        probe.publish(topics.ESTOP, Bool(data=True))
        probe.until(lambda: probe.states[-1] == "stopped: estop")
        kill_node(service, "motion_mapper")
        assert probe.until_ended(service) == 1
        assert stands_free(chair)

        probe.heard["state"].clear()
        start_unit(probe)
        probe.until(lambda: probe.states[-1:] == ["stopped: estop"])
        assert not probe.call("wake").success
    bags = sorted(Path(".state/myodrive/stops").iterdir())
    drives = [
        drive for bag in bags for drive in myodrive("evaluate", bag, "--json", "--report", "why.html").json()["drives"]
    ]
    assert "estop" in str(drives)
    assert any(myodrive("decode", bag, "--profile", "p", "--out", "decided.csv").code == 0 for bag in bags)
