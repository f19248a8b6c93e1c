import pytest

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.judge import Evidence
from myodrive.decoding.gesture.placement import Placement
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.decoding.gesture.vouching import VerifiedGuesser

STEP_S = 0.025
BAR = tuning.ODDS_AT_NO_LEAD + DecisionParameters.min_lead / tuning.LEAD_A_UNIT_OF_ODDS


def vouched(guesser, margin, for_s, strength=0.0):
    """Show a gesture whose odds are `margin` above the bar, or else rest. Return whether it may then be acted on."""
    scores, odds = ([0, -20], [10, -30]) if margin is None else ([-20, 0], [-30, BAR + margin])
    evidence = Evidence(scores, scores, [0.5, 0.5], [0.0, strength], False, Placement(), odds)
    return [guesser.guess(evidence) for _ in range(round(for_s / STEP_S))][-1].trust.holds


@pytest.mark.parametrize(("since_s", "obeyed"), [(None, False), (5, True), (tuning.DRIVING_S, False)])
def test_a_gentle_gesture_ends_the_suspicion_only_soon_after_a_sure_one(since_s, obeyed):
    guesser = VerifiedGuesser(DecisionParameters(), 2, STEP_S, tuning.OTHER_SITTING)
    if since_s:
        assert vouched(guesser, 2 * tuning.SURE_ODDS, 2)
        vouched(guesser, None, since_s)
    assert not vouched(guesser, -1, 3)
    assert vouched(guesser, tuning.SURE_ODDS / 2, 3, strength=-2 * tuning.LEVEL_SPREAD) == obeyed
