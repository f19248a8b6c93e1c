"""Follows a turned band and slow drift while running, without labels.

Each placement of the band is a hypothesis, with its own estimate of how far the classes have drifted. Twice a second
all are scored on the last half second and updated, as Bayesian estimates around the calibration. The best one judges.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.discriminant import Discriminant
from myodrive.decoding.gesture.likelihood import log_likelihoods, strangeness
from myodrive.decoding.gesture.placement import Placement, feature_order, placements
from myodrive.signal.stream import Array

_GRID_FEATURES = 17
_MIN_VARIANCE = 1e-4  # A saturated or silent envelope has none at all.
_WAKE_GESTURES = 2  # A placement is confirmed once it has recognised as many as a wake sequence has.


@dataclass(frozen=True)
class Frame:
    """The model in axes where windows vary by 1 and drift is independent. Arrays are (..., centres, features)."""

    whitening: Array  # (features, features)
    log_volume: float
    means: Array
    variances: Array
    drift: Array  # (features,), as is the gain
    gain: Array
    level: Array  # Weighs whitened features into their mean log amplitude.

    @cached_property
    def colouring(self) -> Array:
        """Undoes the whitening."""
        return np.linalg.inv(self.whitening)

    @classmethod
    def of(cls, model: Discriminant, placement: Placement) -> "Frame":
        means = placement.of_features(model.means, model.channels)
        covariances, drift = (
            placement.of_features(each, model.channels, 2) for each in (model.covariances, model.drift)
        )
        pooled = covariances.mean(axis=0)
        grid = model.features == "log_amplitude" and len(pooled) >= _GRID_FEATURES
        shrinkage = (tuning.GRID_SHRINKAGE if grid else tuning.SHRINKAGE) * np.trace(pooled) / len(pooled)
        # One calibration understates how repetitions differ. They do so much as sittings do.
        unseen = max(shrinkage, _MIN_VARIANCE) * np.eye(len(pooled)) + drift
        whitening = np.linalg.inv(np.linalg.cholesky(pooled + unseen)).T
        drifts, turn = np.linalg.eigh(whitening.T @ drift @ whitening)
        axes = whitening @ turn
        own = (((covariances + unseen) @ axes) * axes).sum(axis=1)
        variances = 1 - tuning.OWN_SPREAD + tuning.OWN_SPREAD * own
        gain, level = model.gain @ axes, np.linalg.solve(axes, model.gain / model.gain.sum())
        return cls(axes, np.linalg.slogdet(axes)[1], means @ axes, variances, model.drift_scale * drifts, gain, level)


@dataclass(frozen=True)
class Belief:
    """The best hypothesis. `order` puts the present features in the order of its frame's."""

    placement: Placement
    frame: Frame
    order: Array
    means: Array
    variances: Array


class Adaptation:
    """Arrays are (hypotheses, centres, features)."""

    def __init__(self, model: Discriminant, classes: int) -> None:
        self._placements = placements(model.channels, 0.5) if model.ring else [Placement()]
        # A whole turn or a flip only reorders the features, so two frames serve every hypothesis.
        frames = {part: Frame.of(model, Placement(part)) for part in {each.turn % 1 for each in self._placements}}
        self._frames = [frames[each.turn % 1] for each in self._placements]
        self._sharing = [(frame, np.array([each is frame for each in self._frames])) for frame in frames.values()]
        orders = [feature_order(each.channel_order(model.channels)) for each in self._placements]
        self._orders = np.argsort(orders, axis=1) if model.ring else np.arange(len(model.gain))[None]
        self._calibrated, self._variances, self._log_volumes, drift, gain = (
            np.array([getattr(frame, name) for frame in self._frames])
            for name in ("means", "variances", "log_volume", "drift", "gain")
        )
        self._drift, self._gain = drift[:, None], gain[:, None]
        self._calibrated_precisions = 1 / (self._variances + 2 * self._drift)
        self._lesson_weight = tuning.GRID_LESSON_WEIGHT if model.grid else tuning.LESSON_WEIGHT
        self._level_weights = model.gain / model.gain.sum()
        self._levels = model.means @ self._level_weights
        self._is_gesture = (np.arange(len(model.means)) < classes) & (np.arange(len(model.means)) > 0)
        self._prior = -np.array([_cost(each) for each in self._placements])
        self._evidence = np.zeros(len(self._placements))
        self._recognised = np.zeros(self._calibrated.shape[:2])
        self._counts, self._sums = np.zeros((*self._calibrated.shape[:2], 1)), np.zeros(self._calibrated.shape)
        self._estimate()

    @property
    def belief(self) -> Belief:
        best = int((self._prior + self._evidence).argmax())
        variances = self._variances[best] + self._uncertainty[best]
        return Belief(self._placements[best], self._frames[best], self._orders[best], self._means[best], variances)

    def learn(self, lesson: Array, vouched: bool | None = None) -> None:
        """Learn from (features,), the mean of some successive windows.

        A class learns only from what the calibration itself finds familiar, and a gesture only from what is nearly as
        strong. With a verifier, it must also have `vouched` for a gesture, which may then be weaker and stranger.
        """
        ordered, seen = lesson[self._orders], np.empty(self._orders.shape)
        for frame, rows in self._sharing:
            seen[rows] = ordered[rows] @ frame.whitening
        strays = seen[:, None] - self._calibrated
        weakness = np.where(self._is_gesture, np.maximum(self._levels - lesson @ self._level_weights, 0), 0)
        # A weak lesson teaches its pattern at full strength, so that no gesture can creep toward rest.
        strengthened = strays + weakness[:, None] * self._gain
        if vouched:  # It is compared in that way too, or another placement would explain it as a weaker gesture.
            strays = strengthened
        strong = weakness < tuning.LEVEL_SPREAD * (2 if vouched else 1)
        variances = tuning.LESSON_VARIANCE * self._variances + self._uncertainty
        distances = (np.square(strays + self._calibrated - self._means) / variances).sum(axis=2)
        scores = self._log_volumes[:, None] + log_likelihoods(distances, np.log(variances).sum(axis=2), len(lesson))
        fits = np.logaddexp.reduce(scores, axis=1)
        best = (self._prior + self._evidence).argmax()
        support = fits
        if np.count_nonzero(self._recognised[best, self._is_gesture].round()) >= _WAKE_GESTURES:
            # Once gestures have confirmed a placement, no other may gain on it from a gentle one.
            if vouched and not strong[scores[best].argmax()]:
                return
            support = np.maximum(np.logaddexp.reduce(scores[:, self._is_gesture], axis=1), np.minimum(fits, fits[best]))
        self._evidence += tuning.LESSON_WEIGHT * (support - support.max()) - tuning.FADING * self._evidence

        strange = strangeness(np.einsum("hcf,hcf->hc", strays * strays, self._calibrated_precisions), len(lesson))
        furthest = tuning.MAX_GESTURE_STRANGENESS if vouched is None else vouched * tuning.MAX_STRANGENESS
        limits = np.where(self._is_gesture, furthest, tuning.MAX_STRANGENESS)
        chances = np.exp(scores - fits[:, None]) * strong
        self._recognised += chances * (strange < tuning.MAX_STRANGENESS)
        shares = (chances * (strange < limits))[..., None]
        kept = 1 - tuning.FADING * shares
        self._counts = kept * self._counts + self._lesson_weight * shares
        self._sums = kept * self._sums + self._lesson_weight * shares * strengthened
        self._estimate()

    def _estimate(self) -> None:
        """Each class has drifted by a part that all share and a part of its own. Both have Gaussian priors."""
        weights = 1 / (self._drift * self._counts + tuning.LESSON_VARIANCE)
        shared_precision = 1 / self._drift + (self._counts * weights).sum(axis=1, keepdims=True)
        shared = (self._sums * weights).sum(axis=1, keepdims=True) / shared_precision
        unlearned = tuning.LESSON_VARIANCE * weights
        self._means = self._calibrated + unlearned * shared + self._drift * weights * self._sums
        self._uncertainty = unlearned * (self._drift + unlearned / shared_precision)


def _cost(placement: Placement) -> float:
    if placement.flipped:
        return 2 * tuning.MOVED_COST + 1
    return tuning.MOVED_COST + abs(placement.turn) if placement.turn else 0.0
