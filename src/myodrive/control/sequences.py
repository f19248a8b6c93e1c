"""The gesture sequences that wake and park the chair."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.control.mapping import AUTO, NONE, MappingParameters, check_gestures
from myodrive.errors import InputError
from myodrive.parameters import Parameters, parameter
from myodrive.signal.recording import REST_NAME

Phrase = tuple[str, ...]
MAX_STEPS = 6
PAUSE_S = 1.0  # The rest that comes before and after a sequence.
STEP_S = (0.4, 2.5)  # How long each of its gestures is held.
_FLICKER_S = 0.2  # A decision that lasts less is the decoder's doing, not the rider's.


@dataclass(frozen=True)
class SequenceParameters(Parameters):
    wake_sequence: tuple[str, ...] = parameter(
        (AUTO,), "The gestures that wake the chair, or `[none]`. `[auto]` is fist, open, fist, or their counterparts."
    )
    park_sequence: tuple[str, ...] = parameter(
        (AUTO,), "The gestures that park the chair, or `[none]`. `[auto]` is open, fist, open, or their counterparts."
    )

    def sequences(self, classes: Sequence[str]) -> tuple[Phrase, Phrase]:
        """Return the wake and the park sequence. One that is turned off is empty."""
        usual = MappingParameters().gestures(classes).values()
        ranked = [*usual, *(name for name in classes if name != REST_NAME and name not in usual)]
        first, second = (ranked * 2)[:2]
        return (
            _resolve(self.wake_sequence, (first, second, first), classes, "wake_sequence"),
            _resolve(self.park_sequence, (second, first, second), classes, "park_sequence"),
        )


def _resolve(given: Phrase, default: Phrase, classes: Sequence[str], name: str) -> Phrase:
    if given == (AUTO,):
        return default
    if given == (NONE,):
        return ()
    check_gestures(given, classes, name)
    if not 2 <= len(given) <= MAX_STEPS:
        raise InputError(f"{name} has {len(given)} gestures; a deliberate sequence needs 2 to {MAX_STEPS}")
    return given


@dataclass
class _Step:
    gesture: str
    start_s: float
    end_s: float


class PhraseReader:
    """Reads the gestures between two pauses as one phrase, if each was held for a deliberate time."""

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self._steps: list[_Step] = []
        self._active_s: float | None = None
        self._spoiled = True  # Until the first pause.

    def hear(self, now_s: float, gesture: str) -> Phrase:
        """Return the phrase that has just ended, which is empty at every other time."""
        if self._active_s is None or gesture != REST_NAME:
            self._active_s = now_s
        if gesture != REST_NAME:
            self._extend(now_s, gesture)
        if now_s - self._active_s < PAUSE_S:
            return ()
        steps = [step for step in self._steps if step.end_s - step.start_s >= _FLICKER_S]
        deliberate = not self._spoiled and all(STEP_S[0] <= step.end_s - step.start_s <= STEP_S[1] for step in steps)
        self._steps, self._spoiled = [], False
        return tuple(step.gesture for step in steps) if deliberate else ()

    def _extend(self, now_s: float, gesture: str) -> None:
        for step in self._steps[-2:]:
            if step.gesture == gesture and now_s - step.end_s < _FLICKER_S:
                step.end_s = now_s
                return
        if len(self._steps) >= 2 * MAX_STEPS:
            self._steps, self._spoiled = [], True
        self._steps.append(_Step(gesture, now_s, now_s))
