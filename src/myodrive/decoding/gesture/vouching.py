"""Gathers the verifier's odds over time into a guess, and says whether it can be acted on."""

import math
from collections.abc import Sequence

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.guessing import Guess, pooled
from myodrive.decoding.gesture.judge import Evidence
from myodrive.decoding.gesture.smoothing import REST, DecisionParameters, Trust


class VerifiedGuesser:
    """Each gesture has a bounded sum of its odds above a bar, and may be acted on while that is positive.

    So a clear gesture starts at once, a doubtful one takes longer, and no gesture pays for the movement before it.
    """

    def __init__(self, parameters: DecisionParameters, classes: int, step_s: float, drift_scale: float) -> None:
        self._classes, self._max_strangeness = classes, parameters.max_strangeness
        self._bar = tuning.ODDS_AT_NO_LEAD + parameters.min_lead / tuning.LEAD_A_UNIT_OF_ODDS
        self._bar -= tuning.STALE_SLACK * (drift_scale - tuning.OTHER_SITTING)
        self._suspicion, self._forgetting = 0.0, step_s / tuning.SUSPICION_S
        self._steady_after = round(parameters.steady_s / step_s)
        self._driving, self._driving_steps = 0, round(tuning.DRIVING_S / step_s)
        self.restart()

    def restart(self) -> None:
        self._probabilities = [1 / self._classes] * self._classes
        self._sums, self._vouching = [tuning.LEAST_EVIDENCE] * self._classes, False
        self._leader, self._steady = REST, 0

    def guess(self, evidence: Evidence, model_scores: list[float] | None = None) -> Guess:
        """The Gaussians and the verifier have an equal say in the guess. Another model has none."""
        both = [(score + odds) / 2 for score, odds in zip(evidence.scores, evidence.odds, strict=False)]
        self._probabilities = pooled(self._probabilities, both)
        index = self._probabilities.index(max(self._probabilities))
        margins = self._margins(evidence.odds)
        # Chores keep brushing the gestures, weakly or doubtfully. A rider who is being obeyed may be gentle.
        brushing = index != REST and (margins[index] < 0 or evidence.strength[index] < -tuning.LEVEL_SPREAD)
        self._suspicion += self._forgetting * ((brushing and not self._vouching) - self._suspicion)
        sure = index == self._leader != REST and margins[index] > (0 if self._driving > 0 else tuning.SURE_ODDS)
        self._steady = self._steady + 1 if sure else 0
        if self._steady >= self._steady_after:  # No chore holds one clear gesture for so long. Whoever has is driving.
            self._suspicion = 0.0
            self._driving = self._driving_steps if margins[index] > tuning.SURE_ODDS else self._driving
        self._driving -= 1
        self._leader, lift = index, tuning.SUSPICION_ODDS * self._suspicion
        least, most = tuning.LEAST_EVIDENCE, tuning.MOST_EVIDENCE
        sums = [total + margin - lift for total, margin in zip(self._sums, margins, strict=True)]
        self._sums = [least if total < least else most if total > most else total for total in sums]
        trust = self._trust(evidence, index, margins[index] > 0)
        self._vouching = index != REST and trust.holds
        return Guess(index, tuple(self._probabilities), trust)

    def _margins(self, odds: Sequence[float]) -> list[float]:
        """Return each class's log odds against all else, above the bar."""
        weights = [*map(math.exp, odds)]
        others = 1 + sum(weights)
        return [odds[index] - math.log(others - weights[index]) - self._bar for index in range(self._classes)]

    def _trust(self, evidence: Evidence, index: int, likely: bool) -> Trust:
        # A network can be sure of what is like nothing that it has seen, so its word only doubles the allowed distance.
        furthest = 2 * self._max_strangeness
        familiar = min(evidence.strangeness) <= (furthest if likely and index != REST else self._max_strangeness)
        if index == REST:
            familiar = familiar or evidence.ignored or evidence.strength[REST] <= tuning.LEVEL_SPREAD
            return Trust(familiar, familiar, familiar, plain=True)
        # What has been learned while running can never make a command out of rest.
        agreed = evidence.calibrated_scores[index] > evidence.calibrated_scores[REST]
        holds = agreed and self._sums[index] > 0 and evidence.strangeness[index] <= furthest
        return Trust(familiar or evidence.ignored, holds, holds, plain=True)
