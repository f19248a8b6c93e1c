"""The words and the tones for each thing that a rider must know. docs/riding.md lists them."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from myodrive.decoding.gesture import led_refit
from myodrive.devices.speaker import Tones
from myodrive.safety.chair.speed_modes import GAINS
from myodrive.safety.state import Caution, Mode, Reason, State
from myodrive.tasks.sound.gesture_words import words_for
from myodrive.tasks.sound.state_words import cause_words, state_words

LOW, MIDDLE, HIGH, SHRILL = 440.0, 660.0, 880.0, 1320.0
_SHORT_S, _LONG_S = 0.08, 0.4
_BY_RIDER = (Reason.STARTUP, Reason.PARK_GESTURE, Reason.PARK_SERVICE, Reason.BLINKS)
_DIRECTIONS = {"left": (LOW,), "right": (HIGH, HIGH), "forward": (MIDDLE,), "backward": (LOW, LOW, LOW)}


class Urgency(IntEnum):
    REMINDER = 0
    NEWS = 1
    AT_ONCE = 2  # It answers a gesture, and is no use later.
    ALARM = 3


class Announcement(NamedTuple):
    words: str
    tones: Tones
    urgency: Urgency = Urgency.NEWS
    again_s: float = 0.0  # How often to repeat it while it holds, if at all.
    speak: bool = True


def beeps(*pitches: float, each_s: float = _SHORT_S) -> Tones:
    return tuple(tone for hertz in pitches for tone in ((hertz, each_s), (0.0, _SHORT_S)))


_ALARM = beeps(*[SHRILL] * 4, each_s=0.42)
REVERSING = Announcement("Reversing.", beeps(MIDDLE, each_s=_LONG_S), Urgency.REMINDER, 1.0, speak=False)
UNSUPERVISED = Announcement("Stopped. The safety supervisor is silent. Start it again.", _ALARM, Urgency.ALARM, 20.0)
CRUISING = Announcement("Cruising.", ((MIDDLE, _SHORT_S), (HIGH, _LONG_S)), Urgency.AT_ONCE)
CRUISE_OVER = Announcement("Cruise off.", ((HIGH, _SHORT_S), (MIDDLE, _LONG_S)))


def of_state(state: State, speed_mode: str, was_stopped: bool) -> Announcement:
    if state.mode is Mode.STOPPED:
        return Announcement(f"Stopped. {state_words(*state)}", _ALARM, Urgency.ALARM, 20.0)
    if state.mode is Mode.DRIVING:
        more = (
            cause_words(state.reason) if state.reason is Reason.ATTENDANT else speed_mode and f"{speed_mode.title()}."
        )
        return Announcement(f"Awake. {more}".strip(), beeps(LOW, MIDDLE, HIGH), Urgency.AT_ONCE)
    if state.reason is Reason.IDLE:
        return Announcement("Waiting.", beeps(HIGH, MIDDLE))
    cause = "" if state.reason in _BY_RIDER or was_stopped else cause_words(state.reason)
    return Announcement(f"Parked. {cause}".strip(), beeps(HIGH, MIDDLE, LOW))


def of_caution(caution: Caution) -> Announcement:
    """What a chair's owner must set or move is left to the `caution` topic."""
    if caution.name.startswith("OBSTACLE"):
        return Announcement(f"{caution.value.partition(';')[0].capitalize()}.", beeps(SHRILL, SHRILL, SHRILL))
    if caution.name.startswith("BATTERY"):
        return Announcement(f"{caution.value.capitalize()}.", beeps(LOW, LOW, each_s=_LONG_S), Urgency.REMINDER, 60.0)
    return Announcement(f"{caution.value.capitalize()}.", beeps(SHRILL, LOW))


def of_speed_mode(mode: str) -> Announcement:
    return Announcement(f"{mode.capitalize()}.", beeps(*[HIGH] * (1 + [*GAINS].index(mode)), each_s=_LONG_S))


def of_step(step: int) -> Announcement:
    return Announcement(f"{step}.", beeps(LOW * 1.26**step), Urgency.AT_ONCE, speak=False)


def of_direction(direction: str) -> Announcement:
    return Announcement(f"{direction.capitalize()}.", beeps(*_DIRECTIONS.get(direction, (LOW / 2,))), Urgency.AT_ONCE)


def of_refit(step: str, classes: Sequence[str]) -> Announcement | None:
    if (gesture := step.removeprefix(led_refit.CUE)) != step and gesture in classes:
        tones = beeps(*[MIDDLE] * classes.index(gesture)) or beeps(LOW, each_s=_LONG_S)
        return Announcement(f"{words_for(gesture)}.", tones, Urgency.AT_ONCE)
    return {
        led_refit.OFFER: Announcement(
            "Your signal has changed. To refit, tense your muscles for three seconds.", beeps(LOW, HIGH, LOW, HIGH)
        ),
        led_refit.DONE: Announcement("Refitted. Relax.", beeps(HIGH, SHRILL), Urgency.AT_ONCE),
        led_refit.FAILED: Announcement("The refit failed, and nothing has changed.", beeps(LOW, LOW / 2)),
    }.get(step)
