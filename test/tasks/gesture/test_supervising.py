import math

import numpy as np
import pytest

from myodrive.tasks.messages import Inertia, Joints, Joy, Ranges, Twist
from myodrive.tasks.wiring import TICK_S
from tasks.rig import EXERTING, RESTING, awake, command, intent, moving, parked, scan, stamped, travel, twist

QUICK = {"max_acceleration_mps2": 2.0, "max_braking_mps2": 4.0, "max_jerk_mps3": 30.0}
LEVEL, GRAVITY = (0.0, 0.0, 0.0, 1.0), (0.0, 0.0, 9.81)
GRIP = Joints(0.0, ("thumb", "finger"), (1.0, -0.5))
TAKEN_OVER = Joy(0.0, (0.0, 0.0), (1,))


def test_the_command_is_the_request_within_its_limits_and_has_the_nodes_stamp():
    rig = moving(max_speed_mps=0.4, **QUICK).run(0.4, {"cmd_vel_request": stamped(twist(3.0, -0.2), 50)})
    assert rig.last("cmd_vel") == (rig.stamp_s, pytest.approx((0.4, -0.2)))
    rig.wiring.close()
    assert rig.last("cmd_vel") == Twist(rig.stamp_s)


def test_a_request_moves_nothing_while_the_rider_rests():
    assert not any(command(awake().run(0.2, {"cmd_vel_request": twist(0.5)})))


def test_the_classes_give_the_sequence_that_wakes_it():
    rig = parked()
    for gesture in ("rest", "fist", "open", "fist", "rest"):
        rig.run(1.5 if gesture == "rest" else 1.0, {"intent": intent(gesture)})
    assert rig.state == "driving: wake_gesture"


@pytest.mark.parametrize(
    ("topic", "feed", "state"),
    [
        ("intent", Joy(), "stopped: intent_silent"),
        ("intent", stamped(intent("fist"), -0.3), "stopped: intent_late"),
        ("intent/info", "unreadable", "stopped: intent_silent"),
        ("intent/unfamiliar", True, "parked: unfamiliar_activity"),
        ("cmd_vel_request", twist(math.nan), "stopped: request_invalid"),
        ("cmd_vel_request", lambda _: twist(0.5)._replace(stamp_s=5000.0), "stopped: request_silent"),
        ("cmd_vel_request", lambda _: twist(0.5), "driving: wake_service"),  # It has no stamps.
        ("scan", None, "stopped: lidar_silent"),
        ("scan", stamped(scan(), -0.3), "stopped: lidar_late"),
        ("scan", Ranges(0.0, scan().scan._replace(angle_increment=0.0)), "stopped: lidar_invalid"),
        ("hand/request", GRIP._replace(position=(math.nan, 0.0)), "stopped: request_invalid"),
    ],
)
def test_each_input_is_judged_with_its_stamp(topic, feed, state):
    lidar = {"feeds": {"scan": scan()}, "lidar": True} if topic == "scan" else {}
    assert moving(seconds=0.06, **lidar).run(0.2, {topic: feed}).state == state


@pytest.mark.parametrize(("topic", "message"), [("intent", intent("rest")), ("scan", scan())])
def test_a_message_that_has_overtaken_the_clock_does_not_make_the_next_ones_late(topic, message):
    rig = awake(feeds={"scan": scan()}, lidar=True).run(TICK_S, {topic: stamped(message, 1.0)})
    assert rig.run(0.06, {topic: message}).state == "driving: wake_service"


def test_a_toe_just_ahead_blocks_the_chair_and_is_named():
    rig = awake().run(0.2, {"scan": scan(0.67), **EXERTING["gesture"]})
    assert (command(rig), rig.caution) == ((0, 0), "obstacle_ahead")
    assert command(rig.run(0.1, {"cmd_vel_request": twist(-0.3)})).linear < 0


def test_the_lidar_is_where_the_settings_say():
    assert any(command(moving(seconds=0.06, feeds={"scan": scan(0.67)}, lidar_yaw_rad=math.pi)))


def test_a_blind_sector_ahead_is_named():
    assert moving(seconds=0.06, feeds={"scan": scan(np.nan)}).caution == "lidar_blind"


@pytest.mark.parametrize(
    ("topic", "feed", "state"),
    [
        ("odom", travel(0.4, 0.6), "driving: wake_service"),
        ("odom", travel(0.0, 0.6), "stopped: wheels_disobey"),
        ("odom", travel(0.4, -0.6), "stopped: wheels_disobey"),
        ("imu", Inertia(0.0, "", LEVEL, (0.0, 0.0, 0.6), GRAVITY), "driving: wake_service"),
        ("imu", Inertia(0.0, "", LEVEL, (0.0, 0.0, -0.6), GRAVITY), "stopped: wheels_disobey"),
        ("imu", Inertia(0.0, "", (0.0, math.sin(0.15), 0.0, math.cos(0.15))), "stopped: tilted"),
        ("imu", Inertia(0.0, "", acceleration=(0.0, -4.0, 9.0)), "stopped: tilted"),
    ],
)
def test_feedback_is_compared_with_the_command(topic, feed, state):
    rig = awake(**QUICK).run(0.8, {"intent": intent("fist"), "cmd_vel_request": twist(0.4, 0.6)})
    assert rig.run(0.4, {topic: feed}).state == state


def test_an_unproven_signal_drives_for_5_m_and_then_needs_a_true_release():
    rig = awake(max_speed_mps=1.7, **QUICK)
    rig.run(4, {"emg/unproven": True, "intent": intent("fist"), "cmd_vel_request": twist(1.7)})
    assert 4 < sum(sent.velocity.linear for sent in rig.sent["cmd_vel"]) * TICK_S < 5.5
    assert (command(rig), rig.caution) == ((0, 0), "release")
    assert rig.run(1.2, {"emg/unproven": False, "intent": intent("rest", guess="fist")}).caution == "release"
    assert rig.run(1.2, RESTING["gesture"]).caution == ""


def test_an_attendant_overrides_the_rider_with_the_axes_that_are_set():
    rig = moving(attendant_turn_axis=2, **QUICK).run(0.04, {"attendant/joy": Joy(0.0, (0.0, 0.0, 0.0), (1,))})
    rig.run(0.6, {"attendant/joy": Joy(0.0, (0.0, -1.0, 1.0), (1,))})
    assert (rig.state, command(rig)) == ("driving: attendant", pytest.approx((-0.3, 0.6)))


def test_with_no_hand_there_are_no_joint_states():
    assert "hand/joint_states" not in moving().sent


def with_open_hand(rig):
    rig.say("hand/request", GRIP._replace(position=(0.0, 0.0)))
    return rig


def test_the_hand_follows_a_request_at_a_limited_speed():
    rig = with_open_hand(moving(hand_speed_radps=2.0)).run(0.7, {"hand/request": GRIP})
    thumb, finger = np.transpose([joints.position for joints in rig.sent["hand/joint_states"]])
    assert np.diff(np.r_[0, thumb]).max() == pytest.approx(2.0 * TICK_S)
    assert finger == pytest.approx(-thumb / 2)
    assert rig.last("hand/joint_states") == GRIP._replace(stamp_s=rig.stamp_s)


@pytest.mark.parametrize(
    "feeds",
    [
        {"blink_stop": True},
        {"estop": True},
        {"emg/fault": "signal_nan"},
        {"intent": intent("rest")},
        {"attendant/joy": TAKEN_OVER},
    ],
    ids=["parked", "estop", "fault", "resting", "attendant"],
)
def test_a_request_moves_the_hand_only_while_the_rider_is_obeyed(feeds):
    rig = with_open_hand(moving()).run(0.1, {"hand/request": GRIP})
    held = rig.last("hand/joint_states").position
    rig.sent.clear()
    assert held[0] > 0
    assert {joints.position for joints in rig.run(0.2, feeds).sent["hand/joint_states"]} == {held}


def test_a_hand_that_was_never_woken_stays_at_zero():
    rig = with_open_hand(parked()).run(0.2, {"hand/request": GRIP, "intent": intent("fist")})
    assert {joints.position for joints in rig.sent["hand/joint_states"]} == {(0, 0)}


def test_the_hand_stops_when_its_requests_do():
    rig = with_open_hand(moving()).run(0.04, {"hand/request": GRIP}).run(0.8, {"hand/request": None})
    assert 0 < rig.last("hand/joint_states").position[0] < 0.3


def test_the_mode_the_cruise_and_the_steps_of_a_sequence_are_told_when_they_change():
    rig = parked(speed_mode="indoors", cruise=True, lidar=True, blink_profile="p")
    rig.run(1.1, {"scan": scan(), "blink_stop": False}).run(0.5, {"intent": intent("fist")})
    assert rig.run(0.1, {"intent": intent("rest")}).wiring.serve("wake") == ""
    rig.run(2.1, EXERTING["gesture"])
    told = [rig.sent[topic] for topic in ("speed_mode", "cruising", "sequence_step")]
    assert told == [["indoors"], [False, True], ["0", "1", "0"]]


def test_requests_that_fall_behind_stop_the_chair():
    rig = moving()
    began_s = rig.stamp_s
    rig.run(0.5, {"cmd_vel_request": lambda now_s: twist(0.5)._replace(stamp_s=(began_s + now_s) / 2)})
    assert rig.state == "stopped: request_silent"
