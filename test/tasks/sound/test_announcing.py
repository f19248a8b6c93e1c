import json

import pytest

from myodrive.safety.state import Caution, Mode, Reason, State
from myodrive.tasks.sound import announcements
from myodrive.tasks.sound.announcing import AnnouncerWiring
from myodrive.tasks.sound.gesture_words import words_for
from myodrive.tasks.wiring import OK, WARN
from tasks.rig import CLASSES, CLASSES_INFO, Rig, twist

ONE_MUSCLE = json.dumps({"classes": ("rest", "clench")})
HUM = "Stopped. Mains hum swamped an electrode. Check it, and keep the sensor off the mains."


class Speaker:
    talking, trouble, closed = False, "", False

    def __init__(self):
        self.played = []

    def busy(self):
        return self.talking

    def play(self, *sound):
        self.played.append(sound)

    def close(self):
        self.closed = True


class Listener(Rig):
    def __init__(self):
        self.speaker = Speaker()
        super().__init__(AnnouncerWiring, self.speaker)

    def hears(self, *messages, seconds=0.2):
        """Return the words that follow these topics and messages."""
        before = len(self.speaker.played)
        for topic, message in zip(messages[::2], messages[1::2], strict=True):
            self.say(topic, message)
        self.run(seconds)
        assert [words for words, *_ in self.speaker.played] == self.sent["announcement"]
        return self.sent["announcement"][before:]


@pytest.mark.parametrize(
    ("topic", "message", "words"),
    [
        ("state", "parked: park_gesture", ["Parked."]),
        ("state", "parked: idle", ["Waiting."]),
        ("state", "parked: held_too_long", ["Parked. One effort went on for too long."]),
        ("state", "driving: wake_gesture", ["Awake."]),
        ("state", "driving: attendant", ["Awake. An attendant has the joystick."]),
        ("state", "stopped: signal_hum", [HUM]),
        ("caution", str(Caution.OBSTACLE_AHEAD), ["Something is just ahead."]),
        ("caution", str(Caution.BATTERY_LOW), ["The battery is low; charge it soon."]),
        ("caution", str(Caution.SLOPE), ["The slope is too steep; go straight back the way you came."]),
        ("sequence_step", "2", ["2."]),
        ("cruising", True, ["Cruising."]),
        ("refit", "failed", ["The refit failed, and nothing has changed."]),
        *[(topic, "rm -rf: *", []) for topic in ("state", "caution", "speed_mode", "sequence_step", "refit")],
        *[("sequence_step", "0", []), ("cruising", False, []), ("caution", "", []), ("direction", "left", [])],
    ],
)
def test_each_piece_of_news_is_said_once_and_nonsense_is_not(topic, message, words):
    assert Listener().hears(topic, message, seconds=0.9) == words


def test_the_mode_is_said_when_it_changes_and_on_waking():
    rider = Listener()
    assert rider.hears("speed_mode", "normal") == []
    assert rider.hears("speed_mode", "indoors") == ["Indoors."]
    assert rider.hears("state", "driving: short_wake") == ["Awake. Indoors."]


def test_the_end_of_a_cruise_is_said():
    rider = Listener()
    assert rider.hears("cruising", True) + rider.hears("cruising", False) == ["Cruising.", "Cruise off."]


def test_a_fault_is_repeated_while_it_lasts_and_not_named_again_when_it_has_cleared():
    rider = Listener()
    assert rider.hears("state", "stopped: signal_hum", seconds=21) == [HUM] * 2
    assert rider.hears("state", "parked: signal_hum", seconds=21) == ["Parked."]


def test_a_low_battery_is_recalled_each_minute_and_an_obstacle_that_comes_and_goes_does_not_nag():
    rider, low, ahead = Listener(), str(Caution.BATTERY_LOW), str(Caution.OBSTACLE_AHEAD)
    assert rider.hears("caution", ahead, seconds=0.06) + rider.hears("caution", "") == []
    counts = [len(rider.hears("caution", each, seconds=2)) for each in (low, ahead, "", ahead, ahead)]
    assert counts == [1, 1, 0, 1, 0]
    assert rider.hears("caution", low, seconds=49) == []
    assert len(rider.hears(seconds=62)) == 2


@pytest.mark.parametrize(("caution", "said"), [(Caution.LIDAR_BLIND, 0), (Caution.OBSTACLE_BEHIND, 1)])
def test_reversing_beeps_each_second_and_the_wheels_shadow_is_not_mentioned(caution, said):
    rider = Listener()
    rider.feeds["cmd_vel"] = twist(-0.2)
    heard = rider.hears("caution", str(caution), seconds=2.5)
    assert (heard.count("Reversing."), len(heard)) == (3, 3 + said)
    assert rider.speaker.played[0] == ("Reversing.", announcements.REVERSING.tones, False)
    rider.feeds["cmd_vel"] = twist(0.2)
    assert [words[:9] for words in rider.hears("caution", str(Caution.LIDAR_BLIND), seconds=2)] == ["The lidar"]


def test_a_supervisor_that_falls_silent_is_an_alarm_and_no_more_reversing():
    rider = Listener()
    assert rider.hears("cmd_vel", twist(-0.2), seconds=0.9) == ["Reversing."]
    rider.hears(seconds=0.1)
    assert rider.hears(seconds=3) == [announcements.UNSUPERVISED.words]
    rider.feeds["cmd_vel"] = twist()
    assert rider.hears(seconds=21) == []


def test_what_is_urgent_cuts_in_and_the_rest_waits_and_is_dropped_once_it_is_untrue():
    rider = Listener()
    rider.hears("state", "parked: idle")
    rider.speaker.talking = True
    assert rider.hears("caution", str(Caution.SLOPE), "refit", "failed") == []
    assert rider.hears("state", "parked: park_service") == ["Parked."]
    assert rider.hears("sequence_step", "1", "state", "stopped: signal_hum") == [HUM]
    assert rider.hears("state", "parked: signal_hum", "caution", "", "sequence_step", "0", "refit", "") == []
    rider.speaker.talking = False
    assert rider.hears() == ["Parked."]


def test_a_reminder_does_not_cut_itself_short():
    rider = Listener()
    rider.feeds["cmd_vel"] = twist(-0.2)
    rider.hears()
    rider.speaker.talking = True
    assert rider.hears(seconds=2) == []


@pytest.mark.parametrize(
    ("info", "state", "words"),
    [
        (ONE_MUSCLE, "driving: wake_gesture", ["Left."]),
        (ONE_MUSCLE, "parked: idle", []),
        (CLASSES_INFO, "driving: wake_gesture", []),
        ("", "driving: wake_gesture", []),
    ],
)
def test_a_rider_who_steers_by_taps_hears_the_armed_direction(info, state, words):
    rider = Listener()
    rider.hears("intent/info", info, "state", state)
    assert rider.hears("direction", "left") + rider.hears("direction", "") == words


def test_a_refits_cues_are_the_words_for_its_gestures_and_as_many_beeps_as_their_place():
    rider = Listener()
    assert rider.hears("intent/info", CLASSES_INFO, "refit", "cue: open") == ["Spread your fingers."]
    assert rider.hears("refit", "cue: wave") + rider.hears("refit", "open") == []
    beeps = [len(announcements.of_refit(f"cue: {name}", CLASSES).tones) // 2 for name in CLASSES]
    assert beeps == [1, 1, 2, 3, 4]
    assert words_for("fist+extension") == "Make a fist and bend your wrist back"
    assert words_for("fist+wave") == "Hold 'fist+wave'"


def test_with_no_voice_every_kind_of_news_has_tones_of_its_own():
    states = ("parked", "park_gesture"), ("parked", "idle"), ("driving", "wake_gesture"), ("stopped", "estop")
    modes = [*map(announcements.of_speed_mode, ("indoors", "normal", "outdoors"))]
    steps = [*map(announcements.of_step, (1, 2, 3))]
    news = [
        *(announcements.of_state(State(Mode(mode), Reason(reason)), "", False) for mode, reason in states),
        *map(announcements.of_caution, (Caution.OBSTACLE_LEFT, Caution.BATTERY_LOW, Caution.SLOPE)),
        *map(announcements.of_direction, ("forward", "backward", "left", "right", "unsure")),
        *(announcements.of_refit(step, CLASSES) for step in ("offer", "done", "failed", "cue: rest")),
        *(announcements.REVERSING, announcements.CRUISING, announcements.CRUISE_OVER, *modes, *steps),
    ]
    assert len({each.tones for each in news}) == len(news)
    assert [len(each.tones) // 2 for each in modes] == [1, 2, 3]
    assert [round(each.tones[0][0]) for each in steps] == [554, 699, 880]
    assert not any(each.speak for each in steps)


def test_a_speaker_in_trouble_is_warned_of_once_and_shows_in_the_diagnostics():
    rider = Listener()
    assert rider.wiring.health() == (OK, "announcing", {})
    for trouble in ("no card", "", "no card"):
        rider.speaker.trouble = trouble
        rider.run(0.1)
    assert (rider.wiring.health(), [*rider.bus.warnings]) == ((WARN, "no card", {}), ["no card"] * 2)
    rider.wiring.close()
    assert rider.speaker.closed


def test_without_a_stand_in_it_has_a_real_speaker():
    wiring = Rig(AnnouncerWiring, speech=False).wiring
    assert wiring.health().message
    wiring.close()


def test_a_direction_before_the_classes_says_nothing():
    rig = Rig(AnnouncerWiring, Speaker(), steering="one_muscle")
    rig.say("state", "driving: wake_service")
    rig.say("direction", "left")
    assert "Left." not in rig.run(0.2).sent["announcement"]
