import pytest

from support.supervised import Chair, awake

WAKE = ("fist", "open", "fist")


def waiting(**parameters):
    chair = awake(idle_park_s=2, **parameters)
    chair.hold("rest", 2.1)
    assert chair.state == "parked: idle"
    return chair


def wakes_by_one_hold(chair, hold_s=0.8):
    assert not chair.hold("fist", hold_s).any()
    chair.hold("rest", 1.1)
    return chair.state == "driving: short_wake"


def doubt(chair, seconds):
    chair.relaxed = False
    chair.hold("rest", seconds)
    chair.relaxed = True


@pytest.mark.parametrize(("hold_s", "wakes"), [(0.5, False), (0.8, True), (2.4, True), (2.6, False)])
def test_a_chair_that_waits_wakes_by_one_deliberate_hold(hold_s, wakes):
    assert wakes_by_one_hold(waiting(), hold_s) is wakes


def test_the_whole_sequence_still_wakes_it():
    chair = waiting()
    chair.sign(*WAKE)
    assert chair.state == "driving: wake_gesture"


@pytest.mark.parametrize(("short_wake_s", "wakes"), [(0, False), (2.5, False), (3, True)])
def test_it_waits_only_for_so_long(short_wake_s, wakes):
    chair = waiting(short_wake_s=short_wake_s)
    chair.hold("rest", 0.8)
    assert wakes_by_one_hold(chair) is wakes


@pytest.mark.parametrize(
    "chore",
    [
        lambda chair: chair.hold("open", 0.3),
        lambda chair: chair.hold("fist", 2.6),
        lambda chair: doubt(chair, 0.7),
        lambda chair: chair.supervisor.park(),
        lambda chair: chair.hold("rest", 0.1, fault="signal_nan"),
        lambda chair: (chair.wake(), chair.supervisor.hear_blinks(chair.now_s, True)),
    ],
    ids=["another gesture", "a long grip", "fidgeting", "the park service", "a fault", "waking and parking"],
)
def test_anything_else_ends_the_waiting(chore):
    chair = waiting()
    chore(chair)
    chair.hold("rest", 1.6)
    assert not wakes_by_one_hold(chair)


def test_the_doubt_at_the_start_of_the_hold_does_not():
    chair = waiting()
    doubt(chair, 0.4)
    assert wakes_by_one_hold(chair)


def test_another_gesture_alone_does_not_wake_it():
    chair = waiting()
    chair.hold("open", 0.5)
    chair.hold("rest", 1.1)
    assert chair.state == "parked: idle"


def test_a_chair_that_has_never_driven_does_not_wait():
    chair = Chair(idle_park_s=2)
    chair.hold("rest", 3)
    assert not wakes_by_one_hold(chair)


def test_it_waits_after_a_change_of_speed_mode():
    chair = Chair()
    chair.sign("extension", "flexion", "extension")
    assert wakes_by_one_hold(chair)


def steps(chair, *script):
    found = []
    for step in script:
        chair.hold(*step)
        found.append(chair.supervisor.sequence_step)
    return found


def test_each_step_of_a_sequence_counts_once_it_is_long_enough():
    script = ("rest", 1.1), ("fist", 0.3), ("fist", 0.2), ("flexion", 0.1), ("open", 0.5), ("fist", 0.5), ("rest", 1.1)
    assert steps(Chair(), *script, ("fist", 0.5)) == [0, 0, 1, 1, 2, 3, 0, 0]
    assert steps(Chair(), ("rest", 1.1), ("flexion", 0.5), ("extension", 0.5), ("open", 0.5)) == [0, 1, 2, 0]
    assert steps(Chair(), ("fist", 0.5)) == [0]


def test_with_one_muscle_a_hold_counts_once_it_is_no_tap():
    script = ("rest", 1.1), ("a", 0.6), ("a", 0.2), ("rest", 0.4), ("a", 0.3)
    assert steps(Chair(classes=("rest", "a")), *script) == [0, 0, 1, 1, 2]
