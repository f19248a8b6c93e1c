import json

import pytest

from myodrive.safety.latch import MemoryLatch
from myodrive.tasks.gesture.mapping import MapperWiring
from myodrive.tasks.gesture.supervising import DriveWiring
from myodrive.tasks.messages import Joy, Twist
from myodrive.tasks.wiring import OK, TICK_S, WARN
from tasks.rig import CLASSES_INFO, Rig, intent, scan, stamped

HAND = {"hand_joints": ("thumb", "finger"), "hand_postures": ("fist = 1.0 0.5", "open = 0 0")}
ONE_MUSCLE = ("rest", "clench")
SUPERVISED = {"state": "driving: wake_service", "cmd_vel": Twist()}


def mapper(info=CLASSES_INFO, **values):
    rig = Rig(MapperWiring, **values)
    rig.say("intent/info", info)
    return rig


@pytest.mark.parametrize(
    ("gesture", "effort", "velocity", "direction"),
    [
        ("fist", 1.0, (0.4, 0), "forward"),
        ("fist", 0.0, (0.2, 0), "forward"),
        ("open", 1.0, (-0.2, 0), "backward"),
        ("flexion", 1.0, (0, 0.6), "left"),
        ("extension", 1.0, (0, -0.6), "right"),
        ("rest", 1.0, (0, 0), ""),
    ],
)
def test_each_intent_becomes_a_request_with_its_stamp(gesture, effort, velocity, direction):
    rig = mapper(max_speed_mps=0.4, min_speed_share=0.5)
    for stamp_s in (7.0, 8.0):
        rig.say("intent", intent(gesture, effort)._replace(stamp_s=stamp_s))
    assert rig.sent == {"cmd_vel_request": [(7.0, velocity), (8.0, velocity)], "direction": [direction]}


@pytest.mark.parametrize("info", [None, "unreadable"])
def test_nothing_is_asked_for_without_classes_that_can_be_read(info):
    rig = mapper(info) if info else Rig(MapperWiring, **HAND)
    rig.say("intent", intent("fist"))
    assert not rig.sent
    assert rig.wiring.health() == (WARN, "no gesture has a direction", {})


def test_classes_that_cannot_be_read_or_an_intent_that_does_not_fit_end_the_requests():
    rig = mapper()
    rig.say("intent", Joy())
    rig.say("intent/info", "unreadable")
    rig.say("intent", intent("fist"))
    assert not rig.sent


@pytest.mark.parametrize(("between", "turns"), [("rest", True), ("clench", False)])
def test_a_tap_counts_only_if_the_muscle_truly_relaxes_after_it(between, turns):
    rig = mapper(json.dumps({"classes": ONE_MUSCLE}))
    script = ("rest", None, 2), ("clench", None, 0.3), ("rest", between, 0.4), ("rest", None, 0.1)
    for gesture, guess, seconds in script:
        rig.run(seconds, {"intent": intent(gesture, guess=guess, classes=ONE_MUSCLE)})
    rig.run(1.2, {"intent": intent("clench", classes=ONE_MUSCLE)})
    assert (rig.last("cmd_vel_request").velocity.angular > 0) is turns


def test_health_says_which_gesture_does_what():
    ways = {"forward": "fist", "backward": "open", "left": "flexion", "right": "extension"}
    assert mapper().wiring.health() == (OK, "mapping", ways)
    assert mapper(**HAND).wiring.health().details == ways | {"hand": "fist, open"}
    assert mapper(json.dumps({"classes": ONE_MUSCLE})).wiring.health().details["right"] == "tap, tap, clench"


def test_a_posture_is_asked_of_the_hand_at_its_speed():
    rig = mapper(**HAND, hand_speed_radps=2.0).run(11 * TICK_S, SUPERVISED | {"intent": intent("fist")})
    assert rig.last("hand/request")[:3] == (rig.stamp_s, ("thumb", "finger"), pytest.approx((0.4, 0.2)))


@pytest.mark.parametrize(
    "feeds",
    [
        {"state": "parked: idle"},
        {"cmd_vel": None},
        {"intent": None},
        {"intent": lambda _: intent("fist")._replace(stamp_s=1.0)},
    ],
    ids=["parked", "dead supervisor", "silent intent", "repeated intent"],
)
def test_the_hands_request_stays_put_unless_a_live_supervisor_allows_a_fresh_gesture(feeds):
    rig = mapper(**HAND).run(0.1, SUPERVISED | {"intent": intent("fist")}).run(0.8, feeds)
    assert 0 < rig.last("hand/request").position[0] < 0.4


def test_an_intent_that_has_overtaken_the_clock_does_not_hold_the_hand_up():
    rig = mapper(**HAND).run(TICK_S, SUPERVISED | {"intent": stamped(intent("fist"), 1.0)})
    assert rig.run(0.2, {"intent": intent("fist")}).last("hand/request").position[0] == pytest.approx(0.3)


def test_a_gesture_reaches_the_hands_joints_through_the_supervisor_once_it_is_awake():
    rig = mapper(**HAND)
    supervisor = rig.bus.start("supervisor", DriveWiring, HAND, MemoryLatch())
    rig.run(0.3, {"emg/fault": "", "intent": intent("fist")}).run(0.1, {"intent": intent("rest")})
    assert rig.bus.last["hand/joint_states"].position == (0, 0)
    assert supervisor.serve("wake") == ""
    rig.run(0.8, {"intent": intent("fist")})
    assert rig.bus.last["hand/joint_states"][1:3] == (("thumb", "finger"), (1.0, 0.5))


@pytest.mark.parametrize(("mode", "speed_mps"), [(None, 0.5), ("outdoors", 0.75), ("indoors", 0.25), ("warp", 0.25)])
def test_the_supervisors_speed_mode_scales_the_request_and_an_unknown_one_is_the_slowest(mode, speed_mps):
    rig = mapper().run(TICK_S, {"speed_mode": mode, "intent": intent("fist", 0.5)})
    assert rig.last("cmd_vel_request").velocity.linear == pytest.approx(speed_mps)


@pytest.mark.parametrize("cruising", [None, True])
def test_the_request_goes_on_at_rest_only_while_the_supervisor_cruises(cruising):
    rig = mapper().run(0.1, {"intent": intent("fist")}).run(0.1, {"cruising": cruising, "intent": intent("rest")})
    assert rig.last("cmd_vel_request").velocity == (0.8 * bool(cruising), 0)


@pytest.mark.parametrize(
    ("values", "caution", "bends"),
    [
        ({}, None, True),
        ({}, "battery_low: x", True),
        ({}, "lidar_doubted: x", False),
        ({"door_help": False}, "", False),
    ],
)
def test_a_scan_bends_the_request_unless_help_is_off_or_the_lidar_is_doubted(values, caution, bends):
    post = scan()
    post.scan.ranges[188:192] = 1.8
    rig = mapper(**values).run(0.1, {"caution": caution, "scan": post, "intent": intent("fist")})
    assert (rig.last("cmd_vel_request").velocity.angular < 0) is bends
