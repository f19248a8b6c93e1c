"""The gesture sequences that wake and park the chair."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.errors import InputError
from myodrive.gestures import AUTO, NONE, TAP_S, Contraction, SteeringParameters, check_gestures, ranked_gestures
from myodrive.parameters import parameter
from myodrive.signal.recording import REST_NAME

Phrase = tuple[str, ...]
TAP = ":tap"  # Marks a short step in a sequence of one gesture, where rhythm is all that there is to tell.
MAX_STEPS = 6
PAUSE_S = 1.0  # The rest that comes before and after a sequence.
STEP_S = (0.4, 2.5)  # How long each of its gestures is held.
_FLICKER_S = 0.2  # A decision that lasts less is the decoder's doing, not the rider's.


@dataclass(frozen=True)
class SequenceParameters(SteeringParameters):
    wake_sequence: tuple[str, ...] = parameter(
        (AUTO,),
        "The gestures that wake the chair, or `[none]`. `[auto]` is fist, open, fist, or their counterparts; "
        "with one muscle it is hold, tap, hold. A sequence of one gesture may have taps, written as `fist:tap`.",
    )
    park_sequence: tuple[str, ...] = parameter(
        (AUTO,),
        "The gestures that park the chair, or `[none]`. `[auto]` is open, fist, open, or their counterparts; "
        "with one or two muscles it is four taps, and otherwise three taps of open park it too.",
    )

    def sequences(self, classes: Sequence[str]) -> tuple[Phrase, Phrase]:
        """Return the wake and the park sequence. One that is turned off is empty."""
        first, second = self.signs(classes)
        # No way of driving has a tap after a hold, two muscles between pauses, or four taps. Taps move nothing.
        park = (first + TAP,) * 4 if self.muscles(classes) or second == first + TAP else (second, first, second)
        return (
            resolve(self.wake_sequence, (first, second, first), classes, "wake_sequence"),
            resolve(self.park_sequence, park, classes, "park_sequence"),
        )

    def signs(self, classes: Sequence[str]) -> tuple[str, str]:
        """Return the two steps of which sequences are made: two gestures, or else a hold and a tap."""
        first, *others = self.muscles(classes) or ranked_gestures(classes)
        return first, others[0] if others else first + TAP

    def park_taps(self, classes: Sequence[str]) -> Phrase:
        """Return the other way to park, for a rider whose park sequence moves the chair."""
        park = self.sequences(classes)[1]
        return (park[0] + TAP,) * 3 if self.park_sequence == (AUTO,) and not park[0].endswith(TAP) else ()


def resolve(given: Phrase, default: Phrase, classes: Sequence[str], name: str) -> Phrase:
    if given == (AUTO,):
        return default
    if given == (NONE,):
        return ()
    gestures = [step.removesuffix(TAP) for step in given]
    check_gestures(gestures, classes, name)
    if len(set(gestures)) > 1 and tuple(gestures) != given:
        raise InputError(f"{name} has taps among different gestures; use one gesture throughout, or no '{TAP}'")
    if not 2 <= len(given) <= MAX_STEPS:
        raise InputError(f"{name} has {len(given)} gestures; a deliberate sequence needs 2 to {MAX_STEPS}")
    return given


class PhraseReader:
    """Reads the gestures between two pauses as one phrase, if each was held for a deliberate time."""

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self._steps: list[Contraction] = []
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
        steps = [step for step in self._steps if step.duration_s >= _FLICKER_S]
        one_gesture = len({step.gesture for step in steps}) == 1
        shortest_s = TAP_S[0] if one_gesture else STEP_S[0]
        deliberate = not self._spoiled and all(shortest_s <= step.duration_s <= STEP_S[1] for step in steps)
        self._steps, self._spoiled = [], False
        phrase = tuple(step.gesture + (TAP if one_gesture and step.duration_s <= TAP_S[1] else "") for step in steps)
        return phrase if deliberate else ()

    def steps_made(self, sequence: Phrase) -> int:
        """Return how many steps of it have been held for long enough, or 0 if the phrase under way is another."""
        steps = [step for step in self._steps if step.duration_s >= _FLICKER_S]
        by_rhythm = len({name.removesuffix(TAP) for name in sequence}) == 1
        shortest_s = [TAP_S[0] if name.endswith(TAP) else TAP_S[1] if by_rhythm else STEP_S[0] for name in sequence]
        if self._spoiled or [step.gesture for step in steps] != [n.removesuffix(TAP) for n in sequence[: len(steps)]]:
            return 0
        return sum(step.duration_s >= least_s for step, least_s in zip(steps, shortest_s, strict=False))

    def taps_before(self, gesture: str) -> int | None:
        """Return how many taps of this gesture came before the one under way, or nothing if this is no tapping."""
        *before, newest = self._steps or [Contraction("", 0, 0)]
        steps = [*(step for step in before if step.duration_s >= _FLICKER_S), newest]
        tapping = all(step.gesture == gesture and step.duration_s <= TAP_S[1] for step in steps)
        return len(steps) - 1 if tapping and not self._spoiled else None

    def _extend(self, now_s: float, gesture: str) -> None:
        for step in self._steps[-2:]:
            if step.gesture == gesture and now_s - step.end_s < _FLICKER_S:
                step.end_s = now_s
                return
        if len(self._steps) >= 2 * MAX_STEPS:
            self._steps, self._spoiled = [], True
        self._steps.append(Contraction(gesture, now_s, now_s))
