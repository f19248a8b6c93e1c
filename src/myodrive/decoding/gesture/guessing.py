"""Pools successive windows' evidence into a guess, and says how far the guess can be trusted."""

import math
from typing import NamedTuple

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.judge import Evidence
from myodrive.decoding.gesture.smoothing import REST, DecisionParameters, Trust

_SWITCHING = 0.003  # Only a floor, so that any class can take over from one window to the next.
_LASTING_WINDOWS = tuning.MOMENT_S / 0.02  # Half the lead will do, as a mean over so many.


class Guess(NamedTuple):
    choice: int
    probabilities: tuple[float, ...]
    trust: Trust


def pooled(probabilities: list[float], scores: list[float]) -> list[float]:
    """Return the probabilities after one more window with these log likelihoods."""
    top = max(scores)
    weights = [(p + _SWITCHING) * math.exp(score - top) for p, score in zip(probabilities, scores, strict=True)]
    total = sum(weights)
    return [weight / total for weight in weights]


class Guesser:
    def __init__(self, parameters: DecisionParameters, classes: int, lead_unit: float, patient: bool = False) -> None:
        """If `patient`, a small lead over other gestures also starts one, once it has lasted."""
        self._lead, self._max_strangeness = parameters.min_lead * lead_unit, parameters.max_strangeness
        self._classes, self._patient = classes, patient
        self.restart()

    def restart(self) -> None:
        self._probabilities = [1 / self._classes] * self._classes
        self._leader, self._lasting_lead = REST, 0.0

    def guess(self, evidence: Evidence, model_scores: list[float] | None = None) -> Guess:
        """`model_scores` are another model's log probabilities, which then choose the class."""
        scores = model_scores or evidence.scores
        self._probabilities = pooled(self._probabilities, scores)
        index = self._probabilities.index(max(self._probabilities))
        lead = scores[index] - max(scores[:index] + scores[index + 1 :])
        trust = self._trust(evidence, index, lead, model_scores is None)
        if self._patient and self._has_lasted(index, lead) and scores[index] - scores[REST] > self._lead:
            trust = trust._replace(starts=trust.holds)
        return Guess(index, tuple(self._probabilities), trust)

    def _has_lasted(self, index: int, lead: float) -> bool:
        if index != self._leader:
            self._leader, self._lasting_lead = index, 0.0
        self._lasting_lead += (min(lead, self._lead) - self._lasting_lead) / _LASTING_WINDOWS
        return lead > 0 and self._lasting_lead > self._lead / 2

    def _trust(self, evidence: Evidence, index: int, lead: float, adapted: bool) -> Trust:
        strange = evidence.strangeness[index] / self._max_strangeness
        if index == REST:
            familiar = strange <= 1 or evidence.strength[REST] <= tuning.LEVEL_SPREAD
            typical = strange < tuning.PLAIN_STRANGENESS or evidence.strength[REST] <= 0
            plain = typical and lead > tuning.PLAIN_LEAD * self._lead and not evidence.ignored
            return Trust(familiar, familiar, familiar, familiar and plain)
        # What has been learned while running may only take commands away. It can never make one out of rest.
        calibrated = evidence.calibrated_scores
        agreed = calibrated[index] > calibrated[REST] and (
            not adapted or calibrated[index] >= max(calibrated) - tuning.CALIBRATION_SLACK
        )
        holds = agreed and strange <= 1
        typical = holds and lead > tuning.PLAIN_LEAD * self._lead and strange < tuning.PLAIN_STRANGENESS
        familiar = min(evidence.strangeness) <= self._max_strangeness
        strong = evidence.strength[index] > -2 * tuning.LEVEL_SPREAD
        return Trust(familiar, holds, holds and lead > self._lead, typical and strong, typical and not strong)
