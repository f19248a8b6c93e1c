import pytest

from myodrive.decoding.gesture.led_refit import LedRefit

STEP_S = 0.02
TRY = (3, True), (2, False)


def step_after(*script, refit=None, start_s=0.0):
    """Each line is seconds, whether the muscles are active, and perhaps whether that is obeyed and the chair awake."""
    refit, now_s = refit or LedRefit(("rest", "fist"), STEP_S), start_s
    for seconds, *facts in script:
        for _ in range(round(seconds / STEP_S)):
            refit.hear(now_s := now_s + STEP_S, *[*facts, False, False][:3])
    return refit.step


@pytest.mark.parametrize("between", [[(0.5, True), (2, False)], [(9, True), (2, False)], [(9, False)]])
def test_tries_count_only_one_after_another(between):
    assert step_after(*TRY * 2, *between, *TRY) == ""


@pytest.mark.parametrize(("refused_s", "step"), [(0.5, ""), (2, "offer")])
def test_a_drive_with_many_refusals_brings_the_offer_once_the_chair_is_parked(refused_s, step):
    drive = [(2, True, True, True), (refused_s, True, False, True)] * 8
    assert step_after(*drive, (2, False, False, True)) == ""
    assert step_after(*drive, (2, False)) == step


def test_an_offer_needs_three_seconds_of_effort_and_is_not_made_again_for_five_minutes():
    refit = LedRefit(("rest", "fist"), STEP_S)
    assert step_after(*TRY * 3, *[(2, True), (1, False)] * 7, *TRY * 3, refit=refit) == ""
    assert step_after(*TRY * 3, (3.1, True), refit=refit, start_s=400) == "cue: rest"
