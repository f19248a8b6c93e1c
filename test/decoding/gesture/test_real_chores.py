from functools import cache

import pytest

from myodrive.decoding.gesture.calibration import calibrate
from myodrive.decoding.gesture.decoder import GestureClassifier
from myodrive.decoding.gesture.examples import filtered
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.recordings.reading import read_recording
from myodrive.safety.chair.velocity import STILL
from myodrive.safety.state import Mode
from myodrive.safety.supervisor import Supervisor, SupervisorParameters
from myodrive.signal.stream import Block
from support.recordings import shared_data

CHORES = ("other", "phone", "type", "walk", "write")


def real(person, name):
    return read_recording(shared_data("everyday", person, f"{name}.csv.gz"))[0]


@cache
def profile_of(person):
    return calibrate([real(person, "first")]).profile


def starts(person, chore):
    """Count them for a chair that begins to wait again every 10 s."""
    profile, count = profile_of(person), 0
    samples = filtered(real(person, f"chore-{chore}"), profile.preprocessor())
    supervisor = Supervisor(SupervisorParameters())
    supervisor.hear_classes(profile.classes)
    for index, decision in enumerate(GestureClassifier(profile, DecisionParameters()).process(Block(0, samples))):
        if not index % 500:
            supervisor._waiting.begin(decision.time_s)
        supervisor.hear_signal(decision.time_s, "")
        supervisor.hear_request(decision.time_s, STILL)
        supervisor.hear_gesture(decision.time_s, decision.gesture, None, decision.guess == "rest")
        if supervisor.state.mode is Mode.DRIVING:
            count += 1
            supervisor.park()
    return count


@pytest.mark.parametrize("person", [f"p{number:02}" for number in range(1, 14, 2)])
def test_real_chores_never_wake_a_chair_that_waits(person):
    assert [starts(person, chore) for chore in CHORES] == [0] * len(CHORES)
