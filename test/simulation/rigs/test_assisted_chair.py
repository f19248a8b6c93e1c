from pathlib import Path

import numpy as np
import pytest

from myodrive.control.assist import AssistParameters
from myodrive.devices.pushing_arm import PushingArm
from myodrive.safety.assist.supervisor import AssistLimits
from myodrive.signal.stream import Block
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.simulator import STEP_S, SimulatorParameters
from myodrive.simulation.machines.chair import WheelTorques
from myodrive.simulation.riders.profiles import synthetic_push_profile
from myodrive.simulation.riders.pusher import PushRider
from myodrive.simulation.rigs.assisted_chair import AssistedChair, AssistSettings
from myodrive.simulation.rigs.push_ride import ride
from myodrive.simulation.trials.kinds import ASSIST_KINDS
from support.command import myodrive
from support.needs import engine


def awake_chair(course="push_flat", gain=1.0, **values):
    simulator = open_simulator(SimulatorParameters(chair="manual"), load_course(course))
    settings = AssistSettings(AssistParameters.pick(values), AssistLimits.pick(values))
    chair = AssistedChair(simulator, PushingArm(3, gain=gain), synthetic_push_profile(2, gain), settings)
    chair.settle()
    assert chair.wake() == ""
    return chair


def hold(chair, duration_s, effort=0.0, left_nm=0.0, right_nm=None):
    """Return the motors' larger torque in each step."""
    torques = []
    for _ in range(round(duration_s / STEP_S)):
        chair.step(effort, WheelTorques(left_nm, left_nm if right_nm is None else right_nm))
        torques.append(max(chair.motors))
    return np.array(torques)


def ended_s(torques):
    return STEP_S * (np.flatnonzero(torques).max(initial=-1) + 1)


def sensor_reads(chair, volts):
    chair.bus.tampers["emg/raw"] = lambda now_s, block: (
        [] if volts is None else [(0.0, Block(block.start_s, np.full_like(block.samples, volts)))]
    )


@pytest.mark.parametrize(
    ("simulator", "muscles", "mode"),
    [
        ("mujoco", 2, "proportional"),
        ("mujoco", 1, "proportional"),
        ("mujoco", 2, "on_off"),
        ("harmonic", 2, "proportional"),
    ],
)
def test_assist_saves_two_fifths_of_the_work_on_the_ramp_and_ends_with_each_push(simulator, muscles, mode):
    world = engine(simulator, course="push_ramp")
    settings = AssistSettings(AssistParameters(assist_mode=mode))
    alone, assisted = (ride(world, settings, helped, 7, muscles) for helped in (False, True))
    assert (alone.completed, assisted.completed, alone.collisions, assisted.collisions) == (True, True, 0, 0)
    assert not alone.motor_nm.any()
    assert alone.rider_work_j > 100 * 9.81 * 0.75
    assert assisted.mean_speed_mps == pytest.approx(alone.mean_speed_mps, rel=0.05)
    assert assisted.rider_work_j <= 0.6 * alone.rider_work_j
    assert assisted.longest_overrun_s <= 0.15


@pytest.mark.parametrize("effort", [0.4, 0.7, 1.0])
def test_no_torque_drives_150_ms_after_the_muscles_let_go_all_at_once(effort):
    chair = awake_chair()
    assert hold(chair, 0.5, effort, 5)[-1] > 10
    assert ended_s(hold(chair, 1)) <= 0.15


@pytest.mark.parametrize("volts", [None, 0.0, np.nan])
def test_an_unplugged_sensor_ends_the_torque_at_once(volts):
    chair = awake_chair()
    assert hold(chair, 0.4, 0.6, 5)[-1] > 10
    sensor_reads(chair, volts)
    assert ended_s(hold(chair, 1, 0.6, 5)) <= 0.08


@pytest.mark.parametrize("gain", [1.0, 3.0])
def test_a_pinned_sensor_drives_no_longer_than_the_longest_push(gain):
    """At a gain of 3 healthy pushes saturate, so that nothing but the limit can end this one."""
    chair = awake_chair(gain=gain, max_assist_nm=3, max_push_s=2)
    assert hold(chair, 0.3, 0.8, 1)[-1] > 0
    sensor_reads(chair, 5.0)
    assert (1 if gain > 1 else 0) <= ended_s(hold(chair, 3)) <= 2 - 0.3
    assert chair.supervisor.state.mode.value != "driving"


@pytest.mark.parametrize(("left_nm", "right_nm"), [(-25, -25), (-20, 20)])
def test_the_motors_do_not_fight_hands_that_brake_or_turn(left_nm, right_nm):
    chair = awake_chair()
    hold(chair, 0.6, 0.6, 15)
    hold(chair, 0.4)
    torques = hold(chair, 0.5, 0.6, left_nm, right_nm)
    assert torques.sum() * STEP_S < 0.05 * 20 * 0.5
    assert ended_s(torques) <= 0.2


@pytest.mark.parametrize(("max_rollback_nm", "rolls_back_m"), [(20, (0, 0.1)), (0, (2, 9))])
def test_the_chair_is_held_on_the_ramp_when_the_rider_lets_go(max_rollback_nm, rolls_back_m):
    chair, rider, places_m = awake_chair("push_ramp", max_rollback_nm=max_rollback_nm), PushRider(0.8), []
    while chair.seen.pose.x < 7 and chair.bus.now_s < 30:
        chair.follow(rider)
    for _ in range(250):
        assert hold(chair, STEP_S)[0] <= 20
        places_m.append(chair.seen.pose.x)
    assert rolls_back_m[0] < max(places_m) - places_m[-1] < rolls_back_m[1]
    if max_rollback_nm:
        while chair.seen.pose.x < 9 and chair.bus.now_s < 30:
            chair.follow(rider)
        assert chair.seen.pose.x >= 9


def test_the_push_demo_reports_both_courses_and_draws_them():
    result = myodrive("demo", "--task", "push", "--json").json()
    assert (result["transport"], result["completed"], list(result["courses"])) == ("direct", True, ["flat", "ramp"])
    assert result["courses"]["ramp"]["work_saved"] >= 0.4
    assert Path("myodrive-demo.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "remedy"), [(("--course", "skills"), "leave out --course"), (("max_assist_nm:=900",), "from 1 to 40")]
)
def test_the_push_demo_refuses_what_it_cannot_use(words, remedy):
    assert remedy in myodrive("demo", "--task", "push", *words).refusal()


def test_every_fault_ends_the_assist_in_time():
    ran = myodrive("faults", "--task", "push", "--trials", len(ASSIST_KINDS), "--json")
    assert {name: kind["failures"] for name, kind in ran.json()["kinds"].items()} == {name: [] for name in ASSIST_KINDS}
