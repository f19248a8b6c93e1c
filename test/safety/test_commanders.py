"""The rider and a planner behind one mux."""

import numpy as np
import pytest

from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.inputs import InputMonitor, InputParameters
from myodrive.safety.state import Caution
from myodrive.safety.supervisor import Supervisor, SupervisorParameters
from support.supervised import FORWARD, STEP_S, Chair, awake

RIDER, PLANNER = True, False


def ask(chair, riders, gesture, for_s, request=FORWARD, stamp_s=None):
    """`request` may depend on the seconds gone, and `stamp_s` on the time."""
    commands = []
    for step in range(round(for_s / STEP_S)):
        asked = request(step * STEP_S) if callable(request) else request
        chair.supervisor.hear_request(chair.now_s, asked, stamp_s(chair.now_s) if stamp_s else chair.now_s, riders)
        commands += [*chair.hold(gesture, STEP_S, silent=["request"])]
    return np.array(commands)


def commanded_by(riders, **parameters):
    chair = awake(**parameters)
    ask(chair, riders, "rest", 0.1, STILL)
    assert ask(chair, riders, "fist", 1.5)[-1, 0] > 0.5
    return chair


def slowing(gone_s):
    return Velocity(max(0.7 - 2 * gone_s, 0), 0)


def repeating(chair, riders, for_s, request):
    stamp_s = chair.now_s
    return ask(chair, riders, "fist", for_s, request, lambda now_s: stamp_s)


def test_a_smoother_may_ramp_down_and_stand_under_one_stamp():
    chair = commanded_by(PLANNER)
    assert repeating(chair, PLANNER, 1.3, slowing)[-1, 0] == 0
    assert chair.state == "driving: wake_service"


@pytest.mark.parametrize(
    ("riders", "for_s", "request_"),
    [(PLANNER, 0.18, FORWARD), (PLANNER, 1.4, slowing), (RIDER, 0.18, slowing)],
    ids=["stuck", "beyond the smoother's timeout", "the mapper has no smoother"],
)
def test_any_other_repeated_stamp_is_silence(riders, for_s, request_):
    chair = commanded_by(riders)
    repeating(chair, riders, for_s, request_)
    assert chair.state == "stopped: request_silent"


def test_a_ramp_from_the_past_is_not_obeyed():
    chair = commanded_by(PLANNER)
    ask(chair, PLANNER, "fist", 0.16, slowing, lambda now_s: 50.0)
    assert chair.state == "stopped: request_silent"


@pytest.mark.parametrize("riders", [RIDER, PLANNER])
def test_requests_that_fall_ever_further_behind_stop_the_chair_and_keep_it_stopped(riders):
    chair = commanded_by(riders)
    began_s = chair.now_s

    def behind(now_s):
        return now_s - min(0.1 * (now_s - began_s), 0.5)

    ask(chair, riders, "fist", 1.9, stamp_s=behind)
    assert chair.state == "driving: wake_service"
    ask(chair, riders, "fist", 0.2, stamp_s=behind)
    assert chair.state == "stopped: request_silent"
    ask(chair, riders, "rest", 5, STILL, behind)
    assert chair.wake() == "the chair is stopped (request_silent)"


@pytest.mark.parametrize("stamp_s", [None, lambda now_s: 0.0], ids=["stamped", "unstamped"])
@pytest.mark.parametrize("first", [RIDER, PLANNER])
@pytest.mark.parametrize("require_gesture", [True, False])
def test_a_change_of_commander_needs_a_release(first, stamp_s, require_gesture):
    chair, second = commanded_by(first, require_gesture=require_gesture), not first
    commands = ask(chair, second, "fist", 3, stamp_s=stamp_s)
    assert commands[2, 0] < commands[0, 0]
    assert not commands[60:].any()
    chair.relaxed = False  # The decoder has only lost the gesture.
    ask(chair, second, "rest", 0.2, STILL, stamp_s)
    assert not ask(chair, second, "fist", 1, stamp_s=stamp_s).any()
    assert (chair.state, chair.supervisor.caution) == ("driving: wake_service", Caution.NEW_COMMANDER)
    chair.relaxed = True
    ask(chair, second, "rest", 0.1, STILL, stamp_s)
    assert ask(chair, second, "fist", 1.5, stamp_s=stamp_s)[-1, 0] > 0.5
    assert chair.supervisor.caution is None


def test_a_planner_that_needs_no_gesture_takes_over_from_a_relaxed_rider_on_a_clock_of_its_own():
    chair = awake(require_gesture=False)
    ask(chair, RIDER, "rest", 1, STILL)
    assert ask(chair, PLANNER, "rest", 1.5, stamp_s=lambda now_s: now_s - 101)[-1, 0] > 0.5


def test_a_change_ends_a_cruise():
    chair = commanded_by(RIDER, cruise=True, lidar=True, stop_button=True)
    ask(chair, RIDER, "fist", 1)
    assert ask(chair, RIDER, "rest", 2)[-1, 0] > 0.5
    assert ask(chair, PLANNER, "rest", 2)[-1, 0] == 0


def test_a_request_that_has_overtaken_the_clock_makes_no_other_late():
    chair = awake()
    chair.supervisor.hear_request(chair.now_s, STILL, chair.now_s + 0.3, early=True)
    chair.hold("rest", 0.4)
    assert ask(chair, PLANNER, "fist", 1.5)[-1, 0] > 0.5


def test_the_first_commander_needs_no_release():
    chair = Chair()
    chair.supervisor = Supervisor(SupervisorParameters(), awake=True)
    assert ask(chair, RIDER, "fist", 1.5)[-1, 0] > 0.5


def test_a_parked_chair_asks_for_no_release():
    chair = commanded_by(RIDER)
    chair.supervisor.park()
    ask(chair, PLANNER, "fist", 0.1)
    assert chair.supervisor.caution is None


def test_a_stamp_from_before_a_silence_is_still_old():
    monitor = InputMonitor(InputParameters())
    assert [monitor.is_new_request(now_s, 5.0) for now_s in (1.0, 9.0)] == [True, False]


def test_requests_with_no_stamp_may_follow_stamped_ones():
    chair = commanded_by(PLANNER)
    chair.hold("rest", 1, silent=["request"])
    chair.hold("rest", 0.1)
    assert chair.wake() == ""


def test_an_unmarked_request_is_not_the_riders():
    chair = commanded_by(PLANNER)
    assert chair.hold("fist", 0.1)[-1, 0] > 0.5
    assert chair.supervisor.caution is None
