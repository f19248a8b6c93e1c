from dataclasses import replace

import numpy as np
import pytest

from myodrive.control.mapping import MappingParameters
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.sequences import SequenceParameters
from myodrive.signal.stream import runs
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.simulator import Pose
from myodrive.simulation.riders.driver import REACTION_S, View, VirtualRider

CLASSES = ("rest", "extension", "fist", "flexion", "open")


def gestures(seconds, awake):
    rider = VirtualRider(load_course("default"), CLASSES, MappingParameters(), SequenceParameters())
    return np.array([rider.look(View(time_s, Pose(0, 0, 0), STILL, awake)) for time_s in np.arange(0, seconds, 0.01)])


def test_the_rider_acts_only_after_a_reaction_time():
    assert np.argmax(gestures(1, awake=True) == "fist") == round(REACTION_S * 100)


def test_the_rider_of_a_parked_chair_keeps_making_the_wake_sequence_with_a_round_of_every_gesture_between():
    round_ = ["rest", "fist", "open", "flexion", "extension", "rest", "fist", "open", "fist", "rest"]
    made = gestures(21, awake=False)
    assert [made[start] for start, _ in runs(made)] == ["rest", "fist", "open", "fist"] * 2 + round_


def test_a_rider_who_arrives_late_still_rests_before_the_wake_sequence():
    rider = VirtualRider(load_course("default"), CLASSES, MappingParameters(), SequenceParameters())
    made = [rider.look(View(time_s, Pose(0, 0, 0), STILL, False)) for time_s in np.arange(7, 10, 0.01)]
    assert made.index("fist") == pytest.approx(np.argmax(gestures(3, awake=False) == "fist"), abs=3)


def test_the_rider_does_not_wait_for_ever_for_a_chair_that_trembles():
    rider = VirtualRider(load_course("default"), CLASSES, MappingParameters(), SequenceParameters())
    made = [rider.look(View(time_s, Pose(0, 0, 0), Velocity(0, 0.03), True)) for time_s in np.arange(0, 20, 0.02)]
    assert "fist" in made[500:]


def test_a_rider_whose_backward_is_never_understood_turns_round():
    course = load_course("default")
    course = replace(course, route=(replace(course.route[0], to=(-1.0, 0.0), reverse=True),))
    rider = VirtualRider(course, CLASSES, MappingParameters(), SequenceParameters())
    made = np.array([rider.look(View(time_s, Pose(0, 0, 0), STILL, True)) for time_s in np.arange(0, 25, 0.02)])
    tried = [made[start] for start, _ in runs(made) if made[start] != "rest"]
    assert tried[:3] == ["open"] * 3
    assert tried[-1] in ("flexion", "extension")
