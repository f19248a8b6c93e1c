"""The stage between `emg/filtered` and `intent`."""

from dataclasses import dataclass

import numpy as np

from myodrive.decoding.profile import Profile
from myodrive.decoding.smoothing import REST, DecisionParameters, Smoother
from myodrive.signal.features import amplitude
from myodrive.signal.stream import Block, Continuity
from myodrive.signal.windows import SlidingWindows


@dataclass(frozen=True)
class Decision:
    time_s: float  # Of the newest sample used.
    guess: str  # The likeliest class, before rejection.
    gesture: str
    probabilities: tuple[float, ...]  # In the order of the profile's classes; all zero for a faulty window.
    effort: float
    overwhelmed: bool  # Unfamiliar activity has gone on for too long.

    @property
    def confidence(self) -> float:
        return max(self.probabilities)


class GestureClassifier:
    """Makes a decision for every hop of the signal. A window that holds NaN is rest."""

    def __init__(self, profile: Profile, parameters: DecisionParameters) -> None:
        self._profile, self._parameters = profile, parameters
        self._continuity = Continuity(profile.info.rate)
        self._windows = SlidingWindows(profile.window, profile.hop, len(profile.info.channels))
        self._smoother = Smoother(parameters, profile.hop / profile.info.rate)

    def process(self, block: Block) -> list[Decision]:
        if not len(block.samples):
            return []
        if self._continuity.broken_by(block):
            self._windows.restart()
            self._smoother.restart()
        windows, ends = self._windows.push(block.samples)
        if not len(ends):
            return []

        profile = self._profile
        usable = np.asarray(np.isfinite(windows).all(axis=(1, 2)))
        windows = np.where(usable[:, None, None], windows, 0.0)
        probabilities, strangeness = profile.model.predict(windows)
        probabilities[~usable] = 0.0
        amplitudes = amplitude(windows)
        guesses = probabilities.argmax(axis=1)
        confident = probabilities.max(axis=1) >= self._parameters.min_confidence
        familiar = strangeness <= self._parameters.max_strangeness
        familiar |= (guesses == REST) & profile.effort.quiet(amplitudes)

        decisions = []
        for i, (end, guess) in enumerate(zip(ends.tolist(), guesses.tolist(), strict=True)):
            if not usable[i]:
                self._smoother.restart()
            decided = self._smoother.decide(guess, bool(confident[i]), bool(familiar[i]))
            decisions.append(
                Decision(
                    time_s=block.time_of(end, profile.info.rate),
                    guess=profile.classes[guess],
                    gesture=profile.classes[decided],
                    probabilities=tuple(probabilities[i].tolist()),
                    effort=profile.effort.effort(amplitudes[i], decided),
                    overwhelmed=self._smoother.overwhelmed,
                )
            )
        return decisions
