import pytest

from myodrive.decoding.smoothing import DecisionParameters, Smoother

# A character for each window: a digit is a clear guess, "?" a doubtful one and "x" an unfamiliar one.
_UNCLEAR = {"?": (1, False, True), "x": (1, True, False)}


def decide(windows, smoother=None):
    smoother = smoother or Smoother(DecisionParameters(), 0.02)
    return "".join(str(smoother.decide(*(_UNCLEAR.get(mark) or (int(mark), True, True)))) for mark in windows)


def test_a_gesture_is_acted_on_once_it_has_lasted():
    assert decide("0011011111") == "0000000111"


@pytest.mark.parametrize("wrong", "02?x")
def test_one_wrong_window_does_not_interrupt_a_gesture(wrong):
    assert decide(f"111{wrong}111") == "0011111"


@pytest.mark.parametrize("step_s", [0.01, 0.02, 0.03, 0.05])
def test_one_wrong_window_never_changes_direction_even_at_the_shortest_onset(step_s):
    smoother = Smoother(DecisionParameters(onset_s=0.04), step_s)
    assert "2" not in decide("000020000111121111", smoother)


@pytest.mark.parametrize("ending", ["00", "??", "xx", "23"])
def test_rest_doubt_and_unknown_activity_all_stop_a_gesture(ending):
    assert decide("1111" + ending)[-1] == "0"


def test_a_change_of_direction_passes_through_rest():
    assert decide("11112222") == "00111022"


def test_after_unfamiliar_activity_only_a_steady_gesture_counts():
    assert set(decide("x" * 10 + "1111111100x2222222")) == {"0"}
    assert decide("x" * 10 + "1" * 15)[-2:] == "01"


def test_clean_rest_ends_the_caution():
    assert decide("x" * 10 + "00000111")[-1] == "1"


@pytest.mark.parametrize(
    ("windows", "overwhelmed"),
    [("x" * 140, False), ("x" * 150, True), ("xxx0" * 80, True), ("x000" * 400, False), ("x" * 900 + "0" * 20, False)],
    ids=["brief", "long", "mostly", "seldom", "over"],
)
def test_only_unfamiliar_activity_that_goes_on_overwhelms(windows, overwhelmed):
    smoother = Smoother(DecisionParameters(), 0.02)
    decide(windows, smoother)
    assert smoother.overwhelmed is overwhelmed
