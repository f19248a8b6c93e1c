import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.supervisor import SupervisorParameters
from support.supervised import ARMBAND, FORWARD, awake, braking_begins_s, metres, moving

GUARDED = {"cruise": True, "lidar": True, "stop_button": True}
CURVE = Velocity(0.5, 0.4)


def cruising(gesture="fist", **parameters):
    chair = awake(**GUARDED | parameters)
    chair.hold(gesture, 2.1, FORWARD)
    assert chair.hold("rest", 0.6, FORWARD)[-1, 0] == pytest.approx(0.8)
    return chair


def stays_stopped(chair):
    """A mapper that has not heard of the end still asks."""
    return not chair.hold("rest", 1.6, FORWARD)[-35:].any() and not chair.supervisor.cruise.on


@pytest.mark.parametrize("given", [{}, {"lidar": True}, {"stop_button": True}, {"blink_profile": "p"}])
def test_cruise_is_refused_without_a_lidar_and_a_second_way_to_stop(given):
    with pytest.raises(InputError, match="cruise needs a lidar and a second way to stop"):
        SupervisorParameters(cruise=True, **given)


def test_blinks_will_do_as_the_second_way():
    cruising(stop_button=False, blink_profile="p")


def test_cruise_is_off_by_default():
    assert stays_stopped(moving(3, lidar=True, stop_button=True))


@pytest.mark.parametrize(
    "script",
    [
        [("fist", 1.9, FORWARD)],
        [("fist", 1.5, FORWARD), ("rest", 0.1, STILL), ("fist", 1.5, FORWARD)],
        [("fist", 1.8, FORWARD), ("rest", 0.3, FORWARD)],
        [("open", 2.2, Velocity(-0.3, 0))],
        [("flexion", 2.2, Velocity(0, 0.5))],
        [("wave", 2.2, FORWARD)],
    ],
    ids=["short", "broken", "asked at rest", "backward", "pivot", "unmapped"],
)
def test_only_two_seconds_of_going_forward_begin_it(script):
    chair = awake(**GUARDED)
    for step in script:
        chair.hold(*step)
    assert stays_stopped(chair)


def test_a_curve_may_begin_it_but_once_it_is_released_only_a_pure_turn_steers():
    chair = cruising("fist+flexion", classes=(*ARMBAND, "fist+flexion"))
    assert not chair.hold("fist+flexion", 1, CURVE)[-1].any()


@pytest.mark.parametrize("turn", ["flexion", "extension"])
def test_a_turn_gesture_steers_and_the_cruise_goes_on(turn):
    chair = cruising()
    assert chair.hold(turn, 1, CURVE)[-1] == pytest.approx(CURVE)
    assert chair.hold("rest", 1, FORWARD)[-1] == pytest.approx(FORWARD)


@pytest.mark.parametrize(("gesture", "asked"), [("fist", FORWARD), ("open", Velocity(-0.3, 0)), ("wave", FORWARD)])
def test_any_other_gesture_stops_it_and_moves_nothing_until_it_is_released(gesture, asked):
    chair = cruising()
    commands = chair.hold(gesture, 2.5, asked)
    assert braking_begins_s(commands) <= 0.06
    assert not commands[-50:].any()
    assert stays_stopped(chair)
    assert chair.hold("fist", 0.3)[-1, 0] > 0


def test_a_request_to_reverse_that_overtakes_its_gesture_moves_nothing_either():
    chair = cruising()
    chair.hold("rest", 0.1, Velocity(-0.3, 0))
    assert not chair.hold("open", 1.5, Velocity(-0.3, 0))[-25:].any()


def test_backward_before_the_release_is_ordinary_driving():
    chair = moving(2.2, **GUARDED)
    assert chair.hold("open", 1.5, Velocity(-0.3, 0))[-1, 0] < 0


def test_a_lull_in_the_hold_that_began_it_is_no_stop():
    chair = moving(2.2, **GUARDED)
    chair.hold("rest", 0.3, FORWARD)
    assert chair.hold("fist", 1)[-1, 0] == pytest.approx(0.8)


def test_with_two_muscles_either_stops_it():
    chair = cruising("a", classes=("rest", "a", "b"))
    assert not chair.hold("b", 1, CURVE)[-1].any()


@pytest.mark.parametrize(("doubt_s", "goes_on"), [(0.3, True), (0.5, False)])
def test_an_effort_that_is_not_understood_stops_it(doubt_s, goes_on):
    chair = cruising()
    chair.relaxed = False
    chair.hold("rest", doubt_s, FORWARD)
    chair.relaxed = True
    assert stays_stopped(chair) is not goes_on


def test_it_ends_after_its_time_with_no_gesture_and_steering_renews_that():
    chair = cruising(cruise_s=5)
    chair.hold("rest", 3, FORWARD)
    chair.hold("flexion", 0.3, CURVE)
    assert chair.hold("rest", 4.9, FORWARD)[-1, 0] == pytest.approx(0.8)
    assert stays_stopped(chair)
    assert chair.state == "driving: wake_service"


def test_it_is_never_faster_than_the_hold_that_began_it():
    chair = moving(1, **GUARDED)
    chair.hold("rest", 0.1)
    chair.hold("fist", 2.1, Velocity(0.4, 0))
    chair.hold("fist", 0.1, Velocity(0.3, 0))
    chair.hold("rest", 0.6, FORWARD)
    chair.hold("flexion", 0.2, FORWARD)
    assert chair.hold("rest", 1, FORWARD)[-1, 0] == pytest.approx(0.4)


def test_it_is_not_bounded_as_a_contraction_is_but_a_turn_held_in_it_is():
    chair = cruising(max_hold_m=5)
    assert metres(chair.hold("rest", 7, FORWARD)) > 5.5
    assert metres(chair.hold("flexion", 8, FORWARD)) <= 5
    assert stays_stopped(chair)


def test_something_in_the_way_ends_it_so_that_the_chair_does_not_set_off_by_itself():
    chair = cruising()
    chair.points = np.array([[0.82, 0.0]])
    chair.hold("rest", 0.02, FORWARD)
    for step in range(40):
        chair.points = np.array([[0.82, step / 1e4]])
        chair.hold("rest", 0.02, FORWARD)
    chair.points = np.array([[0.82, 0.4]])
    assert stays_stopped(chair)


@pytest.mark.parametrize(
    "strike",
    [
        lambda chair: chair.supervisor.hear_unproven(True),
        lambda chair: chair.supervisor.hear_battery(chair.now_s, 0.08),
        lambda chair: chair.supervisor.hear_blinks(chair.now_s, True),
        lambda chair: chair.hold("rest", 0.1, FORWARD, fault="signal_nan"),
        lambda chair: chair.hold("rest", 0.2, FORWARD, silent=("lidar",)),
        lambda chair: chair.hold("rest", 0.2, FORWARD, silent=("button",)),
    ],
    ids=["unproven signal", "crawling", "blinks", "signal fault", "silent lidar", "silent button"],
)
def test_a_guard_that_fails_or_doubts_ends_it(strike):
    chair = cruising()
    strike(chair)
    assert stays_stopped(chair)


def test_an_attendant_ends_it():
    chair = cruising()
    chair.supervisor.hear_attendant(chair.now_s, STILL)
    chair.hold("rest", 0.04, FORWARD, stick=STILL)
    assert not chair.supervisor.cruise.on
