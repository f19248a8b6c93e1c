import numpy as np
import pytest

from myodrive.devices.stretches import RecordedMuscles
from myodrive.errors import InputError
from myodrive.signal.recording import Recording
from myodrive.signal.stream import SignalInfo


def muscles(cues, levels, signal="envelope", late=0):
    """Each cue lasts 5 s at its level, which follows it `late` samples late."""
    samples = np.roll(np.repeat(np.array(levels, float), 500), late)[:, None]
    info, labels = SignalInfo(100, ("a",), signal=signal), np.repeat(np.array(cues, object), 500)
    return RecordedMuscles(Recording("rider.csv", info, np.arange(len(samples)) / 100, samples, labels), seed=0)


def test_a_gesture_is_cut_from_all_of_its_repetitions_and_nothing_else():
    rider = muscles(["rest", "fist", "", "fist", "open"], [0, 1, 2, 3, 4], late=90)
    assert rider.gestures == ("rest", "fist", "open")
    assert set(rider.emit("fist", 5000).flat) == {1, 3}
    assert set(rider.emit("rest", 5000).flat) == {0}


def test_raw_stretches_join_without_a_step_in_offset():
    assert not muscles(["rest", "fist", "rest"], [100, 200, 300], signal="raw").emit("rest", 5000).any()


def test_a_recording_without_rest_is_refused():
    with pytest.raises(InputError, match=r"'rider\.csv' has no stretch labelled rest"):
        muscles(["fist", "open"], [1, 2])
