"""Turns a guess for each window into a decision that is slow to start and quick to stop."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter

REST = 0
_FORGIVEN_DOUBT_S = 0.02  # One doubtful window does not end a held gesture.
_HOLD_OFF_AFTER_S = 0.16  # A change of gesture looks unfamiliar too, but for less time than this.
_CLEAN_REST_S = 0.1


@dataclass(frozen=True)
class DecisionParameters(Parameters):
    min_confidence: float = parameter(0.9, "A guess less probable than this is doubt, and means stop.", "", (0.5, 1))
    max_strangeness: float = parameter(
        3.5,
        "A window this many times further from its class than the calibration's were is unfamiliar, and means stop. "
        "Higher values miss fewer gestures and accept more everyday activity.",
        within=(1, 20),
    )
    onset_s: float = parameter(0.06, "How long a guess must last before it is acted on.", "s", (0.04, 1))
    steady_s: float = parameter(0.3, "The same, after unfamiliar activity and before any clean rest.", "s", (0.04, 3))
    unfamiliar_park_s: float = parameter(
        3.0, "The chair parks once unfamiliar activity has outweighed the familiar for this long.", "s", (0.5, 30)
    )


class Smoother:
    """Decides from one guess every `step_s`. Classes are numbers, with rest as 0."""

    def __init__(self, parameters: DecisionParameters, step_s: float) -> None:
        def steps(duration_s: float) -> int:
            return max(1, round(duration_s / step_s))

        # However long a step is, one window alone never starts a gesture.
        self._onset, self._steady = max(2, steps(parameters.onset_s)), max(2, steps(parameters.steady_s))
        self._forgiven, self._clean_rest = steps(_FORGIVEN_DOUBT_S), steps(_CLEAN_REST_S)
        self._hold_off_after, self._park_after = steps(_HOLD_OFF_AFTER_S), steps(parameters.unfamiliar_park_s)
        self.restart()

    def restart(self) -> None:
        self._decided = REST
        self._candidate: int | None = None
        self._agreeing = self._disagreeing = self._unfamiliar_run = self._unfamiliar_excess = 0
        self._holding_off = False

    @property
    def overwhelmed(self) -> bool:
        """Whether unfamiliar activity has gone on for long enough to park."""
        return self._unfamiliar_excess >= self._park_after

    def decide(self, guess: int, confident: bool, familiar: bool) -> int:
        candidate = guess if confident and familiar else None
        self._agreeing = self._agreeing + 1 if candidate == self._candidate else 1
        self._candidate = candidate
        self._track_unfamiliar(familiar)

        self._disagreeing = 0 if candidate == self._decided else self._disagreeing + 1
        if self._disagreeing > self._forgiven:
            self._decided = REST
        if candidate is not None and self._agreeing >= self._steps_to_accept(candidate):
            self._decided, self._disagreeing, self._holding_off = candidate, 0, False
        return self._decided

    def _steps_to_accept(self, candidate: int) -> int:
        if not self._holding_off:
            return self._onset
        return self._clean_rest if candidate == REST else self._steady

    def _track_unfamiliar(self, familiar: bool) -> None:
        self._unfamiliar_run = 0 if familiar else self._unfamiliar_run + 1
        self._holding_off |= self._unfamiliar_run >= self._hold_off_after
        excess = self._unfamiliar_excess + (-1 if familiar else 1)
        self._unfamiliar_excess = min(max(excess, 0), self._park_after + self._steady)
