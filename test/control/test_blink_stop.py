import pytest

from myodrive.control.assist_supervisor import AssistLimits, AssistSupervisor
from myodrive.control.elbow import Elbow, ElbowLimits
from myodrive.control.joint_supervisor import JointSupervisor
from myodrive.control.supervisor import SupervisorParameters
from myodrive.control.velocity import STILL
from support.supervised import FORWARD, STEP_S, Chair, assert_parks_once_cleared, awake, braking_begins_s, moving


def blink(chair):
    chair.supervisor.hear_blinks(chair.now_s, True)


def test_three_blinks_brake_and_park_and_the_rider_wakes_the_chair_alone():
    chair = moving(blink_profile="p")
    blink(chair)
    commands = chair.hold("fist", 2)
    assert commands[0, 0] > 0
    assert not commands[-50:].any()
    assert chair.state == "parked: blinks"
    chair.sign("fist", "open", "fist")
    assert chair.state == "driving: wake_gesture"


def test_three_blinks_cancel_a_wake_sequence():
    chair = Chair(blink_profile="p")
    for step in (("rest", 1.2), ("fist", 0.8), ("open", 0.8), ("fist", 0.8)):
        chair.hold(*step)
    blink(chair)
    chair.hold("rest", 1.2)
    assert chair.state == "parked: startup"


def test_by_a_setting_they_latch_until_reset():
    chair = moving(blink_profile="p", blinks_latch=True)
    blink(chair)
    assert not chair.hold("fist", 1).any()
    chair.sign("fist", "open", "fist")
    assert chair.state == "stopped: estop"
    assert chair.supervisor.reset(chair.now_s) == ""
    assert_parks_once_cleared(chair, "estop")


def test_a_silent_detector_stops_the_chair_within_200_ms():
    chair = moving(blink_profile="p")
    assert braking_begins_s(chair.hold("fist", 1, silent=["blinks"])) <= 0.2
    assert chair.state == "stopped: blink_detector_silent"
    assert_parks_once_cleared(chair, "blink_detector_silent")


def test_without_a_blink_stop_its_silence_is_no_fault():
    assert moving().hold("fist", 1, silent=["blinks"])[-1, 0] > 0


def test_an_attendant_can_drive_without_the_detector():
    chair = awake(blink_profile="p")
    chair.hold("rest", 1, silent=["blinks"], stick=STILL)
    assert chair.hold("rest", 1, silent=["blinks"], stick=FORWARD)[-1, 0] > 0


def assist_step(supervisor, now_s):
    supervisor.hear_wheels(now_s, (0, 0))
    supervisor.hear_torques(now_s, (0, 0), now_s)


def joint_step(supervisor, now_s):
    supervisor.hear_elbow(now_s, Elbow())
    supervisor.hear_torque(now_s, 0, now_s)


@pytest.mark.parametrize(
    ("kind", "limits", "step"),
    [(AssistSupervisor, AssistLimits(), assist_step), (JointSupervisor, ElbowLimits(), joint_step)],
)
@pytest.mark.parametrize(
    ("latch", "heard", "state"),
    [(False, True, "parked: blinks"), (True, True, "stopped: estop"), (False, None, "stopped: blink_detector_silent")],
)
def test_the_supervisors_of_torque_obey_it_too(kind, limits, step, latch, heard, state):
    supervisor = kind(SupervisorParameters(blink_profile="p", blinks_latch=latch), limits)
    for index in range(20):
        now_s = 1 + index * STEP_S
        supervisor.hear_signal(now_s, "")
        step(supervisor, now_s)
        if index <= 5 or heard:
            supervisor.hear_blinks(now_s, index == 10)
        if index == 5:
            assert supervisor.wake(now_s) == ""
        supervisor.allow(now_s)
    assert str(supervisor.state) == state
