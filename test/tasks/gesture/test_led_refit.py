"""The refit that sounds lead, from the classifier's topics."""

import numpy as np
import pytest

from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.signal.stream import Block
from myodrive.tasks.gesture.decoding import ClassifierWiring
from support.recordings import perform, synthetic_profile
from tasks.rig import Rig

GESTURES = ("extension", "fist", "flexion", "open")
TRY = ("fist", 0.8), ("open", 0.8), ("fist", 0.8), ("rest", 1.8)
TODAY = np.exp([0.9, -0.7, 0.8, -0.8, 0.7, -0.6, 0.9, -0.7])


class Rider(Rig):
    def __init__(self, sound=True):
        super().__init__(ClassifierWiring, synthetic_profile(), sound=sound)
        self._muscles, self._filters = SyntheticMuscles("armband", 3), synthetic_profile().preprocessor()
        self.say("state", "parked: startup")

    def do(self, *script, gains=TODAY):
        """Return the gestures that were decided meanwhile."""
        before = len(self.sent["gesture"])
        filtered, _ = self._filters.process(Block(self.stamp_s, gains * perform(self._muscles, *script)))
        return np.array(self.play("emg/filtered", filtered.samples, 200, rows=200).sent["gesture"][before:])

    def accepts(self):
        self.do(*TRY * 3, ("fist", 3.2))
        assert self.sent["refit"] == ["offer", "cue: rest"]
        return self

    def obeyed(self):
        return min(np.mean(self.do(("rest", 0.5), (name, 1.5))[-50:] == name) for name in GESTURES)


@pytest.mark.parametrize(
    ("sound", "state", "offered"), [(True, "parked", 1), (False, "parked", 0), (True, "driving", 0)]
)
def test_three_tries_that_do_not_wake_the_chair_bring_the_offer_where_there_is_sound(sound, state, offered):
    rider = Rider(sound)
    rider.say("state", f"{state}: idle")
    rider.do(*TRY * 2)
    assert not rider.sent["refit"]
    rider.do(*TRY)
    assert rider.sent["refit"] == ["offer"] * offered


def test_a_rider_who_follows_the_cues_is_obeyed_again_and_moves_nothing_meanwhile():
    assert Rider().obeyed() < 0.2
    rider = Rider().accepts()
    assert set(rider.do(("rest", 6.5), *((name, 6) for name in GESTURES[:-1]), (GESTURES[-1], 5.2))) == {"rest"}
    rider.do((GESTURES[-1], 0.5))
    assert rider.sent["refit"][2:] == [*(f"cue: {name}" for name in GESTURES), "done"]
    assert rider.obeyed() > 0.9


@pytest.mark.parametrize(
    "made",
    [
        ("rest", "extension", "open", "flexion", "fist"),
        ("rest", "extension", "fist", "fist", "open"),
        ("rest", "extension", "fist", "rest", "open"),
    ],
    ids=["two swapped", "one twice", "one left out"],
)
def test_a_refit_whose_cues_were_not_followed_changes_nothing(made):
    rider = Rider().accepts()
    before = rider.wiring.stage._profile
    rider.do(*((name, 6) for name in made), gains=1)
    assert (rider.last("refit"), rider.wiring.stage._profile) == ("failed", before)


def test_waking_or_a_bad_signal_ends_it():
    woken, spoiled = Rider().accepts(), Rider().accepts()
    woken.say("state", "driving: wake_service")
    woken.do(("rest", 0.1))
    spoiled.do(("rest", 0.5), gains=np.nan)
    assert (woken.last("refit"), spoiled.last("refit")) == ("", "failed")
