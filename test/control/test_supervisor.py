import math

import numpy as np
import pytest

from myodrive.control.state import Reason
from myodrive.control.supervisor import Supervisor, SupervisorParameters
from myodrive.control.velocity import STILL, Velocity

STEP_S = 0.02
FORWARD = Velocity(0.8, 0)
ARMBAND = ("rest", "extension", "fist", "flexion", "open")
FACE = ("rest", "eyebrows", "lip_left", "lip_right", "smile")
SILENCES = [
    ("signal", "signal_silent"),
    ("intent", "intent_silent"),
    ("request", "request_silent"),
    ("button", "stop_button_silent"),
]


class Chair:
    """A supervisor with a healthy graph around it, unless told otherwise."""

    def __init__(self, classes=ARMBAND, **parameters):
        self.supervisor = Supervisor(SupervisorParameters(**parameters))
        self.supervisor.hear_classes(classes)
        self.now_s = 100.0

    @property
    def state(self):
        return str(self.supervisor.state)

    def hold(self, gesture, hold_s, request=None, silent=(), fault="", pressed=False, late_s=0):
        """Return the commands, shaped (steps, 2). Any gesture asks to go forward."""
        supervisor, commands = self.supervisor, []
        for _ in range(round(hold_s / STEP_S)):
            self.now_s += STEP_S
            if "signal" not in silent:
                supervisor.hear_signal(self.now_s, fault)
            if "intent" not in silent:
                supervisor.hear_gesture(self.now_s, gesture, self.now_s - late_s)
            if "request" not in silent:
                supervisor.hear_request(self.now_s, request or (STILL if gesture == "rest" else FORWARD))
            if "button" not in silent:
                supervisor.hear_estop(self.now_s, pressed)
            commands.append(supervisor.step(self.now_s))
        return np.array(commands)

    def sign(self, *gestures):
        steps = [step for gesture in gestures for step in ((gesture, 0.8), ("rest", 0.3))]
        return np.concatenate([self.hold(*step) for step in [("rest", 1.2), *steps, ("rest", 1)]])

    def wake(self):
        return self.supervisor.wake(self.now_s)


def awake(**parameters):
    chair = Chair(**parameters)
    chair.hold("rest", 0.1)
    assert chair.wake() == ""
    return chair


def moving(for_s=2, **parameters):
    chair = awake(**parameters)
    assert chair.hold("fist", for_s)[-1, 0] > 0.2
    return chair


def braking_begins_s(commands):
    return STEP_S * (np.flatnonzero(np.diff(commands[:, 0]) < -1e-6)[0] + 2)


def assert_parks_once_cleared(chair, reason):
    assert not chair.hold("fist", 2)[-50:].any()
    assert chair.state == f"parked: {reason}"
    chair.hold("rest", 0.1)
    assert chair.wake() == ""
    assert chair.hold("fist", 0.2)[-1, 0] > 0


def test_chair_starts_parked_and_no_held_gesture_moves_it():
    chair = Chair()
    assert not chair.hold("fist", 5).any()
    assert chair.state == "parked: startup"


def test_chair_waits_parked_for_the_graph_to_start():
    chair = Chair()
    chair.hold("rest", 1, silent=("signal", "intent", "request"))
    assert chair.state == "parked: startup"
    assert "signal_silent" in chair.wake()


@pytest.mark.parametrize(("classes", "first", "second"), [(ARMBAND, "fist", "open"), (FACE, "smile", "eyebrows")])
def test_chair_wakes_and_parks_by_gesture_sequence(classes, first, second):
    chair = Chair(classes)
    assert not chair.sign(first, second, first).any()
    assert chair.state == "driving: wake_gesture"
    chair.sign(second, first, second)
    assert chair.state == "parked: park_gesture"


@pytest.mark.parametrize(
    "gestures", ["fist open", "open fist open", "fist open fist open", "flexion fist open fist", "fist fist fist"]
)
def test_no_other_sequence_wakes_the_chair(gestures):
    chair = Chair()
    chair.sign(*gestures.split())
    assert chair.state == "parked: startup"


def test_a_pause_does_not_wake_a_chair_whose_sequence_is_turned_off():
    chair = Chair(wake_sequence=("none",))
    chair.sign("fist", "open", "fist")
    assert chair.state == "parked: startup"


def test_a_fault_spoils_the_wake_sequence():
    chair = Chair()
    for step in [("rest", 1.2), ("fist", 0.8), ("open", 0.8)]:
        chair.hold(*step)
    chair.hold("open", STEP_S, fault="signal_gap")
    chair.hold("fist", 0.8)
    chair.hold("rest", 2)
    assert chair.state == "parked: signal_gap"


def test_unfamiliar_activity_is_not_the_pause_before_a_wake_sequence():
    chair = Chair()
    chair.supervisor.hear_overwhelmed(True)
    chair.hold("rest", 2)
    chair.supervisor.hear_overwhelmed(False)
    for step in [("fist", 0.8), ("open", 0.8), ("fist", 0.8), ("rest", 2)]:
        chair.hold(*step)
    assert chair.state == "parked: startup"


@pytest.mark.parametrize(("gesture", "request_"), [("fist", STILL), ("rest", FORWARD)])
def test_chair_wakes_only_from_rest(gesture, request_):
    chair = Chair()
    chair.hold(gesture, 1, request_)
    assert "only from rest" in chair.wake()
    assert chair.state == "parked: startup"


def test_chair_brakes_when_parked_and_does_not_wake_while_it_still_rolls():
    chair = moving()
    chair.supervisor.park()
    assert 0 < chair.hold("rest", 0.1)[-1, 0] < 0.8
    assert "only from rest" in chair.wake()
    assert not chair.hold("fist", 1)[-1].any()
    assert chair.state == "parked: park_service"


def test_chair_parks_itself_after_a_while_at_rest_counted_from_its_last_move():
    chair = awake(idle_park_s=5)
    for step in [("rest", 4), ("fist", 6), ("rest", 4.9)]:
        chair.hold(*step)
    assert chair.state == "driving: wake_service"
    chair.hold("rest", 0.2)
    assert chair.state == "parked: idle"


def test_unfamiliar_activity_parks_the_chair_and_keeps_it_parked():
    chair = awake()
    chair.supervisor.hear_overwhelmed(True)
    chair.hold("rest", 0.1)
    assert chair.wake() != ""
    assert chair.state == "parked: unfamiliar_activity"


def test_chair_moves_only_while_a_gesture_is_held():
    commands = moving().hold("rest", 1, FORWARD)
    assert commands[0, 0] < 0.8
    assert not commands[-1].any()


def test_a_planner_may_drive_without_a_gesture_where_that_is_allowed():
    assert awake(require_gesture=False).hold("rest", 2, FORWARD)[-1] == pytest.approx(FORWARD)


@pytest.mark.parametrize(("sign", "limits"), [(1, (0.8, 0.6)), (-1, (-0.3, -0.6))])
def test_speed_is_limited_whatever_is_requested(sign, limits):
    commands = awake().hold("fist", 3, Velocity(sign * 1e9, sign * 1e9))
    assert commands[-1] == pytest.approx(limits)
    assert (np.abs(commands) <= np.abs(limits)).all()


def test_reverse_is_slower_whatever_the_settings():
    chair = awake(max_speed_mps=0.4, max_reverse_mps=0.8)
    assert chair.hold("open", 2, Velocity(-1, 0))[-1, 0] == pytest.approx(-0.2)


def test_commands_keep_to_the_acceleration_and_jerk_limits_and_brake_harder_than_they_start():
    chair = awake()
    speeds = np.concatenate([chair.hold(*step) for step in [("rest", 0.1), ("fist", 2), ("rest", 1)]])[:, 0]
    accelerations = np.diff(speeds) / STEP_S
    assert (accelerations.min(), accelerations.max()) == pytest.approx((-1.5, 0.6))
    assert np.abs(np.diff(accelerations)).max() / STEP_S == pytest.approx(8)


@pytest.mark.parametrize("timeout_s", [0.15, 0.18])
@pytest.mark.parametrize("moving_s", [0.5, 2], ids=["accelerating", "cruising"])
@pytest.mark.parametrize(("source", "reason"), SILENCES)
def test_chair_stops_when_an_input_goes_silent(source, reason, moving_s, timeout_s):
    chair = moving(moving_s, stop_button=True, input_timeout_s=timeout_s)
    commands = chair.hold("fist", 1, silent=[source])
    assert braking_begins_s(commands) <= 0.2
    assert not commands[-1].any()
    assert chair.state == f"stopped: {reason}"
    assert reason in chair.wake()
    assert_parks_once_cleared(chair, reason)


@pytest.mark.parametrize("source", [source for source, _ in SILENCES])
def test_a_brief_hiccup_does_not_stop_the_chair(source):
    chair = moving(stop_button=True)
    chair.hold("fist", 0.1, silent=[source])
    assert chair.hold("fist", 0.1)[-1] == pytest.approx(FORWARD)


def test_a_chair_without_a_stop_button_does_not_wait_for_one():
    assert moving().hold("fist", 1, silent=["button"])[-1] == pytest.approx(FORWARD)


@pytest.mark.parametrize(
    ("trouble", "reason"),
    [
        ({"fault": "signal_gap"}, "signal_gap"),
        ({"fault": "signal_nan: emg2"}, "signal_nan"),
        ({"fault": "signal_stuck: emg2"}, "signal_stuck"),
        ({"fault": "the battery is flat"}, "signal_fault"),
        ({"fault": "wake_gesture"}, "signal_fault"),
        ({"late_s": 1}, "intent_late"),
        ({"late_s": math.nan}, "intent_late"),
        ({"request": Velocity(math.nan, 0)}, "request_invalid"),
        ({"request": Velocity(0.5, math.inf)}, "request_invalid"),
    ],
    ids=str,
)
def test_one_bad_message_brakes_at_once_with_a_named_reason(trouble, reason):
    chair = moving()
    speed, turn = chair.hold("fist", STEP_S, **trouble)[0]
    assert 0.7 < speed < 0.8
    assert turn == 0
    assert chair.state == f"stopped: {reason}"
    assert_parks_once_cleared(chair, reason)


def test_a_backlog_stops_the_chair_though_messages_keep_coming():
    chair = moving()
    for step in range(1, 12):
        chair.hold("fist", STEP_S, late_s=0.015 * step)
    assert chair.state == "stopped: intent_late"


def test_the_first_fault_is_the_one_named():
    chair = moving()
    chair.hold("fist", 0.1, fault="signal_stuck")
    chair.hold("fist", 1, silent=("signal", "intent"))
    assert chair.state == "stopped: signal_stuck"


def test_a_clock_that_steps_back_stops_the_chair():
    chair = moving()
    assert chair.supervisor.step(chair.now_s - 5) == STILL
    assert chair.supervisor.state.reason is Reason.CLOCK_JUMPED


def test_a_supervisor_that_was_frozen_does_not_drive_on():
    chair = moving()
    chair.now_s += 2
    assert not chair.hold("fist", 1).any()
    assert chair.state == "parked: clock_stalled"


def test_estop_halts_at_once_and_latches_until_reset():
    chair = moving()
    assert not chair.hold("fist", STEP_S, pressed=True).any()
    assert not chair.sign("fist", "open", "fist").any()
    assert "estop" in chair.wake()
    assert chair.state == "stopped: estop"
    assert chair.supervisor.reset(chair.now_s) == ""
    assert_parks_once_cleared(chair, "estop")


def test_estop_is_named_over_an_earlier_fault():
    chair = moving()
    chair.hold("fist", 0.1, fault="signal_gap")
    chair.hold("fist", 0.1, pressed=True)
    assert chair.state == "stopped: estop"


def test_reset_is_refused_while_the_button_is_pressed():
    chair = moving()
    chair.hold("rest", 0.1, pressed=True)
    assert "still pressed" in chair.supervisor.reset(chair.now_s)
    chair.hold("rest", 1)
    assert chair.state == "stopped: estop"


def test_a_stop_that_is_reset_before_the_next_step_still_parks_the_chair():
    chair = moving()
    chair.supervisor.hear_estop(chair.now_s, True)
    chair.supervisor.hear_estop(chair.now_s, False)
    chair.supervisor.reset(chair.now_s)
    assert not chair.hold("fist", 1).any()
    assert chair.state == "parked: estop"


def test_a_latch_restored_after_a_restart_holds():
    chair = Chair()
    chair.supervisor.estop_latched = True
    chair.sign("fist", "open", "fist")
    assert chair.state == "stopped: estop"


def test_reset_does_not_wake_the_chair():
    chair = Chair()
    chair.hold("rest", 0.1)
    chair.supervisor.reset(chair.now_s)
    assert not chair.hold("fist", 1).any()
