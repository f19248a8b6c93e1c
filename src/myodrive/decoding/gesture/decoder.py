"""The stage between `emg/filtered` and `intent`."""

from dataclasses import dataclass, replace

import numpy as np

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.calibration import refitted
from myodrive.decoding.gesture.discriminant import Discriminant, statistics
from myodrive.decoding.gesture.effort import EffortScale
from myodrive.decoding.gesture.guessing import Guesser
from myodrive.decoding.gesture.judge import Judge
from myodrive.decoding.gesture.led_refit import LedRefit, follows_cues
from myodrive.decoding.gesture.phrase import PhraseMemory
from myodrive.decoding.gesture.placement import Placement
from myodrive.decoding.gesture.profile import Profile
from myodrive.decoding.gesture.smoothing import REST, DecisionParameters, Smoother
from myodrive.decoding.gesture.verifier import Verifier, fits, with_recent_amplitudes
from myodrive.decoding.gesture.vouching import VerifiedGuesser
from myodrive.signal.fatigue import COMPENSATED, FatigueParameters, FatigueTracker
from myodrive.signal.features import amplitude
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array, Block, Continuity, every, runs
from myodrive.signal.windows import SlidingWindows

_MODEL_LEAD_UNIT = 0.44  # With the default lead, another model must be 90% sure.
_MIN_PROBABILITY = 1e-6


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

    def __init__(
        self,
        profile: Profile,
        parameters: DecisionParameters,
        fatigue: FatigueParameters = COMPENSATED,
        leads_refits: bool = False,
    ) -> None:
        self._profile, self._parameters, self._step_s = profile, parameters, profile.hop / profile.info.rate
        length = max(profile.window, profile.model.window if profile.model else 0)
        self._continuity = Continuity(profile.info.rate)
        self._windows = SlidingWindows(length, profile.hop, len(profile.info.channels))
        self._verified = (
            parameters.verify and not profile.model and fits(profile.discriminant, profile.window, profile.hop)
        )
        self._phrase = PhraseMemory(self._step_s)
        self.fatigue = FatigueTracker(profile.info, fatigue)
        self._led = LedRefit(profile.classes, self._step_s) if leads_refits and not profile.model else None
        self.awake = False  # Whether the chair is. A refit is led only while it is not.
        self._start_from(profile.discriminant, Placement())

    @property
    def refit_step(self) -> str:
        return self._led.step if self._led else ""

    def _start_from(self, model: Discriminant, worn: Placement) -> None:
        profile, parameters, classes = self._profile, self._parameters, len(self._profile.classes)
        self._worn, self._effort = worn, EffortScale(worn.of_channels(profile.effort.patterns))
        verifier = Verifier(profile.classes) if self._verified else None
        self._judge = Judge(model, classes, self._step_s, parameters.adapt, verifier)
        self._smoother = Smoother(parameters, self._step_s, tuning.MOMENT_S if self._verified else tuning.CLEAN_REST_S)
        self._guesser: Guesser | VerifiedGuesser
        if verifier:
            self._guesser = VerifiedGuesser(parameters, classes, self._step_s, model.drift_scale)
        else:
            lead_unit = _MODEL_LEAD_UNIT if profile.model else self._judge.lead_unit
            # Ripple is a noisy measure, so its lead comes and goes within one contraction.
            patient = model.features == "log_ripple" and not profile.model
            self._guesser = Guesser(parameters, classes, lead_unit, patient)

    def adaptation(self) -> dict[str, object]:
        """Say what has been learned while running. A drift of 1 is as much as another sitting usually brings."""
        return {"placement": str(self._worn.then(self._judge.placement)), "drift": round(self._judge.drift, 2)}

    def refit_on_phrase(self) -> None:
        """Call it when the gestures since the last pause were a sequence, which shows that they were meant.

        Each refit starts from the profile, so a day of them cannot wander.
        """
        if not (self._verified and self._parameters.adapt and (heard := self._phrase.take())):
            return
        model, rows, means = self._profile.discriminant, np.array([*heard]), np.array([*heard.values()])
        worn = model.placement_in(means, rows)
        spreads = worn.of_features(model.covariances[rows], model.channels, axes=2)  # So few windows say nothing of it.
        self._start_from(model.refitted((means, spreads), [*heard], len(self._profile.classes)), worn)

    def process(self, block: Block) -> list[Decision]:
        if not len(block.samples):
            return []
        if self._continuity.broken_by(block):
            self._windows.restart()
            self._restart()
        windows, ends = self._windows.push(block.samples)
        self.fatigue.hear(block)
        rows = ends.tolist()
        times = [block.time_of(row, self._profile.info.rate) for row in rows]
        finite = np.isfinite(windows)
        if rows and every(finite):
            return self._decide(windows, times, rows)
        usable = np.asarray(finite.all(axis=(1, 2)))
        decisions = []
        for start, stop in runs(usable):
            if usable[start]:
                decisions += self._decide(windows[start:stop], times[start:stop], rows[start:stop])
            else:
                self._restart()
                if self._led and self._led.under_way:
                    self._led.finish(succeeded=False)
                for row in rows[start:stop]:
                    self.fatigue.gain(row, "")
                nothing = (0.0,) * len(self._profile.classes)
                decisions += [
                    Decision(time_s, REST_NAME, REST_NAME, nothing, 0.0, False) for time_s in times[start:stop]
                ]
        return decisions

    def _follow_refit(self, led: LedRefit, values: Array, amplitudes: Array) -> None:
        """It lasts until the node ends. The profile's file stays as it is, since nobody has reviewed the refit."""
        if examples := led.learn(values, amplitudes):
            profile = self._profile
            led.finish(followed := follows_cues(examples, profile.discriminant))
            if followed:
                effort = EffortScale.fit(examples.amplitudes, examples.classes)
                model, effort = refitted(
                    profile, profile.classes, statistics(examples.values, examples.classes), effort
                )
                self._profile = replace(profile, discriminant=model, effort=effort)
                self._start_from(model, Placement())

    def _restart(self) -> None:
        for part in (self._judge, self._guesser, self._smoother):
            part.restart()

    def _decide(self, windows: Array, times: list[float], rows: list[int]) -> list[Decision]:
        profile, newest = self._profile, windows[..., -self._profile.window :]
        values, floor = profile.discriminant.describe(newest), profile.discriminant.floor
        weighed = self._judge.weigh(with_recent_amplitudes(values, newest, floor) if self._verified else values)
        model_scores = [None] * len(times)
        if profile.model:
            probabilities = np.nan_to_num(profile.model.probabilities(windows[..., -profile.model.window :]))
            model_scores = np.log(np.clip(probabilities.astype(float), _MIN_PROBABILITY, 1)).tolist()
        decisions = []
        for index, (time_s, evidence, scores) in enumerate(zip(times, weighed, model_scores, strict=True)):
            guess = self._guesser.guess(evidence, scores)
            decided = self._smoother.decide(guess.choice, guess.trust)
            if self._led:
                self._led.hear(time_s, guess.choice != REST or not guess.trust.familiar, decided != REST, self.awake)
                if self._led.under_way:
                    decided = REST
                    self._follow_refit(self._led, values[index], amplitude(newest[index, None])[0])
            if self._verified:
                self._phrase.hear(decided, values[index])
            gain = self.fatigue.gain(rows[index], "" if decided == REST else profile.classes[decided])
            effort = 0.0
            if decided != REST:
                effort = self._effort.effort(amplitude(newest[index, None])[0], decided, evidence.placement, gain)
            names = profile.classes[guess.choice], profile.classes[decided]
            decisions.append(Decision(time_s, *names, guess.probabilities, effort, self._smoother.overwhelmed))
        return decisions
