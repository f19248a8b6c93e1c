import json
from dataclasses import replace

import pytest

from myodrive.devices.pushing_arm import PushingArm
from myodrive.devices.synthetic import ANATOMIES
from myodrive.errors import InputError
from myodrive.fitting.gestures import GESTURE_SETS, suited_gestures, words_for
from myodrive.fitting.protocols import make_protocol, offered_protocols
from myodrive.signal.stream import SignalInfo
from support.recordings import synthetic_profile


def signal(channels, **words):
    return SignalInfo(250, tuple(f"ch{n + 1}" for n in range(channels)), **words)


def timings(repetition):
    return [(cue.label, cue.duration_s, cue.target) for cue in repetition.cues]


@pytest.mark.parametrize(
    ("info", "suited"),
    [
        (signal(8), "armband"),
        (signal(2), "face"),
        (signal(1), "one_muscle"),
        (signal(2, signal="envelope"), "two_muscles"),
        (signal(128, grid="2x13x5"), "thumb_grid"),
        (signal(64, grid="16x4"), "armband"),
        *((anatomy.info, name) for name, anatomy in ANATOMIES.items()),
    ],
)
def test_gestures_suit_the_signal_and_have_plain_words(info, suited):
    assert suited_gestures(info) == GESTURE_SETS[suited]
    assert not any("'" in words_for(name) for name in GESTURE_SETS[suited])


def test_the_presets_have_the_papers_timings():
    face = make_protocol("face", signal(8))
    assert timings(face.repetitions[1]) == [("smile", 15, None), ("", 30, None)]
    assert [timings(each) for each in make_protocol("push", signal(2)).repetitions] == 5 * [
        [("contact", 5, None), ("recovery", 5, None)]
    ]
    force = make_protocol("force", ANATOMIES["thumb_grid"].info).repetitions
    assert timings(force[1])[0] == ("", 3, 1)
    assert timings(force[6]) == [("press_30", 5, 0.3), ("relax_30", 8, None)]
    assert {cue.label for each in force for cue in each.cues} == {"", "rest", *GESTURE_SETS["thumb_grid"]}


@pytest.mark.parametrize("placement", ANATOMIES)
def test_the_quick_protocol_takes_about_a_minute_at_most(placement):
    assert 30 <= make_protocol("quick", ANATOMIES[placement].info).duration_s <= 75


@pytest.mark.parametrize("placement", ["armband", "one_muscle", "two_muscles"])
def test_a_refit_asks_for_the_profiles_gestures_in_15_seconds(placement):
    base = synthetic_profile(placement)
    refit = make_protocol("refit", base.info, base=base)
    assert (refit.duration_s, {each.gesture for each in refit.repetitions}) == (15, set(base.classes))


def test_a_refit_can_ask_for_some_of_the_profiles_gestures_and_no_others():
    base = synthetic_profile("armband")
    refit = make_protocol("refit", base.info, ["fist", " open"], base)
    assert {each.gesture for each in refit.repetitions} == {"rest", "fist", "open"}
    with pytest.raises(InputError, match="'wave', which is no gesture of the profile"):
        make_protocol("refit", base.info, ["fist", "wave"], base)


@pytest.mark.parametrize(
    ("info", "chores"),
    [
        (signal(8), "pronation supination ulnar typing cup"),
        (signal(2), "talking chewing"),
        (signal(2, signal="envelope"), "talking chewing typing cup"),
    ],
)
def test_what_to_ignore_suits_the_signal_and_has_plain_words(info, chores):
    protocol = make_protocol("ignore", info)
    assert protocol.gestures == tuple(chores.split())
    assert not any("'" in words_for(name) for name in protocol.gestures)
    assert protocol.duration_s <= 90


def test_a_refit_allows_a_forehead_channel_but_no_other_sensor():
    base = synthetic_profile("face")
    assert make_protocol("refit", replace(base.info, channels=("left", "right", "brow")), base=base).gestures
    with pytest.raises(InputError, match="the profile is for"):
        make_protocol("refit", signal(8), base=base)


@pytest.mark.parametrize("names", [["rest"], ["a", "a"], ["=1+1"], ["a,b"], ["nan"], [""], list(map(str, range(40)))])
def test_gestures_that_could_not_be_calibrated_are_refused_before_recording(names):
    with pytest.raises(InputError):
        make_protocol("quick", signal(8), names)


@pytest.mark.parametrize(
    ("info", "runnable"),
    [
        (signal(3), "quick face armband curves force push blink"),
        (ANATOMIES["armband"].info, "quick face armband curves force"),
        (PushingArm(1).info, "push"),
    ],
)
def test_only_what_the_signal_can_do_is_offered(info, runnable):
    offers = json.loads(json.dumps(offered_protocols(info)))
    assert [offer["name"] for offer in offers if not offer["problem"]] == runnable.split()
