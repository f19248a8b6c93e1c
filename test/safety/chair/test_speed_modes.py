import pytest

from myodrive.errors import InputError
from myodrive.safety.chair.speed_modes import SpeedModeParameters
from myodrive.safety.chair.velocity import Velocity
from support.supervised import ARMBAND, Chair, awake

FASTER, SLOWER = ("extension", "flexion", "extension"), ("flexion", "extension", "flexion")


@pytest.mark.parametrize(
    ("start", "sequence", "mode"),
    [
        ("normal", FASTER, "outdoors"),
        ("outdoors", FASTER, "outdoors"),
        ("outdoors", SLOWER, "normal"),
        ("normal", SLOWER, "indoors"),
        ("indoors", SLOWER, "indoors"),
        ("normal", FASTER[:2], "normal"),
    ],
)
def test_a_sequence_moves_the_mode_by_one_and_the_chair_not_at_all(start, sequence, mode):
    chair = Chair(speed_mode=start)
    assert not chair.sign(*sequence).any()
    assert (chair.supervisor.speed_mode, chair.state) == (mode, "parked: startup")


def test_the_same_turns_are_only_steering_while_the_chair_is_awake():
    chair = awake()
    chair.sign(*FASTER)
    assert chair.supervisor.speed_mode == "normal"


@pytest.mark.parametrize(("mode", "share"), [("indoors", 0.5), ("normal", 1), ("outdoors", 1)])
def test_the_supervisor_holds_any_request_to_the_mode_and_no_mode_passes_its_limits(mode, share):
    for asked, allowed in [((5, 5), (0.8 * share, 0.6)), ((-5, 0), (-0.3 * share, 0))]:
        assert awake(speed_mode=mode).hold("fist", 1.6, Velocity(*asked))[-1] == pytest.approx(allowed)


@pytest.mark.parametrize(
    ("classes", "given", "faster", "slower"),
    [
        (ARMBAND, {}, FASTER, SLOWER),
        (("rest", "a"), {}, ("a", "a", "a:tap"), ("a", "a:tap", "a:tap")),
        (("rest", "extension", "flexion"), {}, ("flexion", "flexion", "extension"), ("flexion", *["extension"] * 2)),
        (ARMBAND, {"left": "none"}, ("fist", "fist", "open"), ("fist", "open", "open")),
        (ARMBAND, {"right": "none"}, ("fist", "fist", "open"), ("fist", "open", "open")),
        (ARMBAND, {"faster_sequence": ("none",), "slower_sequence": ("open", "open")}, (), ("open", "open")),
    ],
)
def test_every_profile_has_sequences_of_its_own_gestures(classes, given, faster, slower):
    assert SpeedModeParameters(**given).speed_sequences(classes) == {faster: 1, slower: -1}


def test_a_sequence_with_a_gesture_that_the_profile_lacks_is_refused():
    with pytest.raises(InputError, match="faster_sequence uses 'wave'"):
        SpeedModeParameters(faster_sequence=("fist", "wave")).speed_sequences(ARMBAND)
