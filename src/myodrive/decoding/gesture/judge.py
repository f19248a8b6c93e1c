"""Weighs each window against every class, both as calibrated and as the class seems to be now."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.adaptation import Adaptation
from myodrive.decoding.gesture.discriminant import Discriminant
from myodrive.decoding.gesture.likelihood import log_likelihoods, strangeness
from myodrive.decoding.gesture.placement import Placement
from myodrive.decoding.gesture.ripple import RippleJudge
from myodrive.decoding.gesture.verifier import Verifier
from myodrive.signal.stream import Array

_ARMBAND_FEATURES = 36


class Evidence(NamedTuple):
    """Each list has an entry for every class."""

    scores: list[float]  # Log likelihoods.
    calibrated_scores: list[float]  # The same without the drift that has been learned.
    strangeness: list[float]
    strength: list[float]  # The log of the window's amplitude over the class's.
    ignored: bool  # It is most like an activity to ignore, which counts as rest.
    placement: Placement
    odds: Sequence[float] = ()  # The verifier's, as logs. Activities to ignore follow the classes.


class Judge:
    def __init__(
        self, model: Discriminant, classes: int, step_s: float, adapt: bool, verifier: Verifier | None = None
    ) -> None:
        self._classes, self._adapt, self._verifier, self._drift_scale = classes, adapt, verifier, model.drift_scale
        self._ripple = RippleJudge(model, classes) if model.features == "log_ripple" else None
        model = model.without_ripple()
        self._adaptation = Adaptation(model, classes)
        # Each window's features, and for a verifier their lasting mean too.
        self._lesson = np.empty((max(1, round(tuning.LESSON_S / step_s)), 2 if verifier else 1, len(model.gain)))
        self._lasting, self._lasting_share = model.means[0], step_s / tuning.MOMENT_S
        self._odds = np.empty((len(self._lesson), len(model.means)))
        self._heard = 0
        self.lead_unit = min(max((len(model.gain) / _ARMBAND_FEATURES) ** 0.5, tuning.MIN_LEAD_UNIT), 1.0)
        self._believe()

    def restart(self) -> None:
        """Drop the unfinished lesson. What has been learned stays."""
        self._heard = 0

    def weigh(self, values: Array) -> list[Evidence]:
        """Take (windows, features), successive. For a verifier, their recent amplitudes follow the features.

        No window is judged by what is learned from it.
        """
        found: list[Evidence] = []
        while len(found) < len(values):
            part = values[len(found) : len(found) + len(self._lesson) - self._heard]
            found += self._weigh(part)
            self._heard = (self._heard + len(part)) % len(self._lesson)
            if self._adapt and not self._heard:
                self._adaptation.learn(self._lesson[:, 0].mean(axis=0), self._vouched() if self._verifier else None)
                self._believe()
        if self._ripple:
            pairs = zip(found, values, strict=True)
            return [each._replace(scores=self._ripple.rescored(each.scores, row)) for each, row in pairs]
        return found

    def _vouched(self) -> bool:
        """Whether the verifier took most of the lesson for gestures."""
        weights = np.exp(self._odds)
        return bool(np.mean(weights[:, 1 : self._classes].sum(axis=1) / (1 + weights.sum(axis=1))) > 0.5)

    def _believe(self) -> None:
        """Fold the belief into one product, from a whitened window, its square and 1 to four numbers for each centre.

        They are the squared distance as adapted, the same as calibrated, the root of the part of the first that other
        effort explains, and the strength.
        """
        belief = self._adaptation.belief
        frame, none = belief.frame, np.zeros(belief.means.shape)
        self.placement = belief.placement
        self.drift = float(np.sqrt(np.mean(np.square(belief.means - frame.means) / (2 * frame.drift))))
        self._whitening = np.ascontiguousarray(frame.whitening[np.argsort(belief.order)])
        means, variances = (
            np.concatenate([belief.means, frame.means]),
            np.concatenate([belief.variances, frame.variances + 2 * frame.drift]),
        )
        along = frame.gain / belief.variances
        along /= np.sqrt(tuning.LEVEL_SPREAD**-2 + along @ frame.gain)[:, None]
        level = none + frame.level
        self._squares = np.concatenate([1 / variances, none, none]).T.copy()
        self._lines = np.concatenate([-2 * means / variances, along, level]).T.copy()
        self._offsets = np.concatenate([means**2 / variances, -along * belief.means, -level * belief.means]).sum(axis=1)
        self._log_variances = np.log(variances).sum(axis=1).reshape(2, -1)
        if self._verifier:
            adapted, calibrated = np.split(means @ frame.colouring[:, np.argsort(belief.order)], 2)
            uncertainty = (belief.variances - frame.variances).mean(axis=1)
            self._verifier.believe(adapted, calibrated, uncertainty, self._drift_scale)

    def _weigh(self, described: Array) -> list[Evidence]:
        rows, features = slice(self._heard, self._heard + len(described)), len(self._whitening)
        heard = self._lesson[rows]
        heard[:, 0] = described[:, :features]
        for both in heard if self._verifier else ():
            both[1] = self._lasting = self._lasting + self._lasting_share * (both[0] - self._lasting)
        # One product for each window: a batched one rounds differently as the batch size changes.
        whitened = heard @ self._whitening
        found = (whitened * whitened) @ self._squares + whitened @ self._lines + self._offsets
        found = found.reshape(*heard.shape[:2], 4, -1)
        scores = log_likelihoods(found[:, :, :2], self._log_variances, features)
        found[:, :, 0] -= np.square(found[:, :, 2])
        strange = strangeness(found[:, :, :2], features)
        odds: list[Sequence[float]] = [()] * len(described)
        if self._verifier:
            inputs = self._verifier.changing_inputs(heard, described[:, features:], scores, strange)
            self._odds[rows] = self._verifier.odds(inputs)
            odds = self._odds[rows].tolist()
        return [*map(self._by_class, scores[:, 0].tolist(), strange[:, 0, 0].tolist(), found[:, 0, 3].tolist(), odds)]

    def _by_class(
        self, both_scores: list[list[float]], strange: list[float], strength: list[float], odds: Sequence[float]
    ) -> Evidence:
        count, (scores, calibrated) = self._classes, both_scores
        if len(scores) == count:
            return Evidence(scores, calibrated, strange, strength, False, self.placement, odds)
        if odds:
            ignored = max(odds[count:]) > max(0, *odds[:count])
        else:
            nearest = max((0, *range(count, len(scores))), key=scores.__getitem__)
            ignored, scores[0], strange[0] = nearest > 0, scores[nearest], strange[nearest]
            calibrated[0] = max(calibrated[0], *calibrated[count:])
        return Evidence(
            scores[:count], calibrated[:count], strange[:count], strength[:count], ignored, self.placement, odds
        )
