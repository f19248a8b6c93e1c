"""What a rider is asked to do, and for how long."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from myodrive.decoding.blink.examples import DOUBLE, TRIPLE
from myodrive.decoding.gesture.profile import Profile
from myodrive.decoding.push.calibration import PROTOCOL_CYCLES
from myodrive.decoding.push.profile import CONTACT, RECOVERY
from myodrive.devices.synthetic import ANATOMIES
from myodrive.errors import InputError, suggest
from myodrive.fitting.gestures import (
    GESTURE_SETS,
    checked_gestures,
    is_synthetic,
    suited_chores,
    suited_gestures,
    with_curves,
)
from myodrive.gestures import check_gestures
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import SignalInfo
from myodrive.tasks.blink.sharing import muscles_of
from myodrive.tasks.sound.gesture_words import TALKING, words_for

MAXIMUM, TRACKED_SHARE = 1.0, 0.3
_QUICK_S, _REFIT_S, _SHORTEST_HOLD_S = 60.0, 15.0, 2.0


@dataclass(frozen=True)
class Cue:
    gesture: str  # What the muscles do.
    label: str  # What the samples are called: empty where they are not learned from.
    words: str
    duration_s: float
    target: float | None = None  # The effort to hold, as a share of the maximum.


class Repetition(NamedTuple):
    """What is redone as a whole: one gesture, with the rest that belongs to it."""

    gesture: str
    cues: tuple[Cue, ...]


GET_READY = Cue(REST_NAME, "", "Get ready", 3.0)


@dataclass(frozen=True)
class Protocol:
    name: str
    title: str
    summary: str
    task: str
    gestures: tuple[str, ...] = ()
    repetitions: tuple[Repetition, ...] = ()
    lead_in: tuple[Cue, ...] = (GET_READY,)

    @property
    def duration_s(self) -> float:
        cues = (*self.lead_in, *(cue for repetition in self.repetitions for cue in repetition.cues))
        return round(sum(cue.duration_s for cue in cues), 3)


def _hold(gesture: str, duration_s: float) -> Cue:
    return Cue(gesture, gesture, words_for(gesture), duration_s)


def _relax(duration_s: float) -> Cue:
    return Cue(REST_NAME, "", "Take a break", duration_s)


def _after_rest(gestures: Sequence[str], rest_s: float, hold_s: float) -> list[Repetition]:
    return [Repetition(name, (_hold(REST_NAME, rest_s), _hold(name, hold_s))) for name in gestures]


def _quick(gestures: Sequence[str]) -> list[Repetition]:
    rest_s, hold_s = 2.0, 3.0
    rounds = round(_QUICK_S / (len(gestures) * (rest_s + hold_s)))
    return _after_rest(gestures, rest_s, hold_s) * min(max(rounds, 2), 6)


def _refit(gestures: Sequence[str]) -> list[Repetition]:
    names = [REST_NAME, *gestures] * (2 if len(gestures) <= 2 else 1)
    return [Repetition(name, (_hold(name, max(_REFIT_S / len(names), _SHORTEST_HOLD_S)),)) for name in names]


def _face(gestures: Sequence[str]) -> list[Repetition]:
    """The paper finishes one gesture before the next. In rounds, a take that is cut short still has them all."""
    return [Repetition(name, (_hold(name, 15.0), _relax(30.0))) for name in (REST_NAME, *gestures)] * 5


def _armband(gestures: Sequence[str]) -> list[Repetition]:
    """The paper captures one second at a time. Another comes before it, in which to follow the cue."""
    return _after_rest(gestures, 2.0, 2.0) * 8


def _force(gestures: Sequence[str]) -> list[Repetition]:
    """Where `press_X` has a `relax_X`, that is its rest."""
    partners = {name: name.replace("press_", "relax_", 1) for name in gestures if name.startswith("press_")}
    rests = {name: partner for name, partner in partners.items() if partner in gestures}
    efforts = [name for name in gestures if name not in rests.values()]
    maxima, tracked = [], []
    for name in efforts:
        words = words_for(name)
        maxima.append(Repetition(name, (Cue(name, "", f"{words}, as hard as you can", 3.0, MAXIMUM), _relax(8.0))))
        held = Cue(name, name, f"{words}, and keep to the target", 5.0, TRACKED_SHARE)
        tracked.append(Repetition(name, (held, _hold(rests.get(name, REST_NAME), 8.0))))
    return [Repetition(REST_NAME, (_hold(REST_NAME, 5.0),)), *maxima, *tracked * 3]


def _push(_: Sequence[str]) -> list[Repetition]:
    return [Repetition(CONTACT, (_hold(CONTACT, 5.0), _hold(RECOVERY, 5.0)))] * PROTOCOL_CYCLES


def _blink(gestures: Sequence[str]) -> list[Repetition]:
    """The rider's gestures and talking are there because neither may stop the chair."""
    blinks = _after_rest((TRIPLE, DOUBLE), 2.0, 3.0) * 4
    return [*blinks, *_after_rest(gestures, 2.0, 3.0), *_after_rest([TALKING], 2.0, 8.0)]


def _ignore(chores: Sequence[str]) -> list[Repetition]:
    """`calibrate --ignore` needs no labels, but with them `evaluate` can score such a take."""
    return _after_rest(chores, 2.0, 6.0) * 2


_PRESETS: tuple[tuple[Protocol, Callable[[Sequence[str]], list[Repetition]]], ...] = (
    (Protocol("quick", "Quick", "Each gesture for 3 s, a few times over.", "gesture"), _quick),
    (Protocol("refit", "Refit", "Fits a returning rider's profile to today's sensor.", "gesture", lead_in=()), _refit),
    (Protocol("face", "Face", "Hold for 15 s and take a 30 s break, five times for each gesture.", "gesture"), _face),
    (Protocol("armband", "Armband", "Eight short holds of each gesture.", "gesture"), _armband),
    (Protocol("curves", "With curves", "Quick, and also forward with each turn at once.", "gesture"), _quick),
    (Protocol("force", "Force tracking", "Finds the maximum, then holds 30% of it for 5 s.", "gesture"), _force),
    (Protocol("push", "Five pushes", "For power assist: 5 s of contact and 5 s of recovery.", "push"), _push),
    (Protocol("blink", "Blink stop", "Triple and double blinks, then the gestures and talking.", "blink"), _blink),
    (Protocol("ignore", "What to ignore", "Everyday movements that must not drive.", "ignore"), _ignore),
)
PROTOCOLS = {preset.name: (preset, repetitions) for preset, repetitions in _PRESETS}


def check_protocol_name(name: str) -> None:
    if name not in PROTOCOLS:
        raise InputError(f"there is no protocol '{name}'; {suggest(name, PROTOCOLS)}")


def make_protocol(name: str, info: SignalInfo, gestures: Sequence[str] = (), base: Profile | None = None) -> Protocol:
    """Without `gestures`, those that suit the signal are taken. A refit takes all or some of `base`'s."""
    check_protocol_name(name)
    preset, repetitions = PROTOCOLS[name]
    _check_signal(preset, info)
    if name == "push" and gestures:
        raise InputError(f"the {name} protocol has its own gestures; choose none")
    if name == "refit":
        gestures = _refitted_gestures(base, info, gestures)
    elif name == "push":
        gestures = (CONTACT,)
    elif name == "ignore":
        gestures = gestures or suited_chores(info)
    elif not gestures:
        gestures = GESTURE_SETS[name] if name in GESTURE_SETS and not is_synthetic(info) else suited_gestures(info)
    chosen = checked_gestures(with_curves(gestures) if name == "curves" else gestures)
    return replace(preset, gestures=chosen, repetitions=tuple(repetitions(chosen)))


def offered_protocols(info: SignalInfo, base: Profile | None = None) -> list[dict[str, Any]]:
    """Describe each protocol for this signal, or say why it cannot be run."""
    offers = []
    for name, (preset, _) in PROTOCOLS.items():
        if preset.task == "ignore":  # No profile can be made from its take alone.
            continue
        try:
            protocol = make_protocol(name, info, base=base)
            found = {"gestures": list(protocol.gestures), "duration_s": protocol.duration_s, "problem": ""}
        except InputError as error:
            found = {"gestures": [], "duration_s": None, "problem": str(error)}
        offers.append({key: getattr(preset, key) for key in ("name", "title", "summary", "task")} | found)
    return offers


def _refitted_gestures(base: Profile | None, info: SignalInfo, wanted: Sequence[str]) -> tuple[str, ...]:
    if base is None:
        raise InputError("a refit needs the rider's earlier profile; choose one, or use the quick protocol")
    others = tuple(name for name in info.channels if name not in base.info.channels)
    base.check_fits(muscles_of(info, base, others), "the sensor")
    chosen = checked_gestures(wanted or base.classes)
    check_gestures(chosen, base.classes, "the refit")
    return chosen


def _check_signal(preset: Protocol, info: SignalInfo) -> None:
    if preset.task == "blink" and (info.signal != "raw" or info.device == "myo" or is_synthetic(info)):
        raise InputError("this signal does not show blinks; use a sensor with a raw channel on the forehead")
    if is_synthetic(info):
        makes_gestures = info.device in {anatomy.info.device for anatomy in ANATOMIES.values()}
        if preset.task == "gesture" and not makes_gestures:
            raise InputError(f"the {info.device} makes no gestures; choose another placement or protocol")
        if preset.task == "push" and makes_gestures:
            raise InputError(f"the {info.device} does not push; use placement:=upper_arm")
