"""What steering and its supervisor must agree on: which gesture goes where, who steers by taps, and what a tap is."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.errors import InputError, suggest
from myodrive.parameters import Parameters, parameter
from myodrive.signal.recording import REST_NAME

TAP_S = (0.2, 0.7)  # A gap must be as long as the shortest tap, too.
Pattern = tuple[str, int]  # The gesture that is held, and how many taps of it come first.
AUTO, NONE = "auto", "none"
GESTURES, ONE_MUSCLE, TWO_MUSCLES = "gestures", "one_muscle", "two_muscles"
CONVENTIONAL = {
    "forward": ("fist", "smile"),
    "backward": ("open", "radial", "eyebrows"),
    "left": ("flexion", "lip_left"),
    "right": ("extension", "lip_right"),
}


@dataclass
class Contraction:
    gesture: str
    start_s: float
    end_s: float

    @property
    def duration_s(self) -> float:
        return round(self.end_s - self.start_s, 6)


@dataclass(frozen=True)
class SteeringParameters(Parameters):
    steering: str = parameter(
        AUTO,
        "Whether each direction has a gesture, or taps before a hold choose it. `auto` counts the profile's gestures: "
        "one is `one_muscle`, two are `two_muscles`, and more are `gestures`.",
        choices=(AUTO, GESTURES, ONE_MUSCLE, TWO_MUSCLES),
    )
    steering_gestures: tuple[str, ...] = parameter(
        (AUTO,), "The gesture for `one_muscle`, or the left and the right one for `two_muscles`."
    )

    def muscles(self, classes: Sequence[str]) -> tuple[str, ...]:
        """Return the one or two gestures that steer by taps, or none where each direction has its own."""
        ranked = ranked_gestures(classes)
        by_profile = len(ranked) if len(ranked) <= 2 else 0
        count = {AUTO: by_profile, GESTURES: 0, ONE_MUSCLE: 1, TWO_MUSCLES: 2}[self.steering]
        if count > len(ranked):
            raise InputError(f"{self.steering} needs two gestures, but the profile has one; use steering:=one_muscle")
        if self.steering_gestures == (AUTO,):
            return ranked[:count]
        check_gestures(self.steering_gestures, classes, "steering_gestures")
        if not 0 < count == len(self.steering_gestures) == len(set(self.steering_gestures)):
            raise InputError(
                "steering_gestures does not suit the steering; name one gesture with steering:=one_muscle, "
                "or two with steering:=two_muscles"
            )
        return self.steering_gestures


def _direction(name: str) -> str:
    usual = ", ".join(CONVENTIONAL[name])
    return parameter(
        AUTO, f"The gesture for {name}, or `none`. `auto` takes the first that the profile has of: {usual}."
    )


@dataclass(frozen=True)
class DirectionParameters(SteeringParameters):
    forward: str = _direction("forward")
    backward: str = _direction("backward")
    left: str = _direction("left")
    right: str = _direction("right")

    def patterns(self, classes: Sequence[str]) -> dict[str, Pattern]:
        """Return for each direction that can be reached its gesture, and the number of taps before the hold."""
        if not (muscles := self.muscles(classes)):
            return {direction: (gesture, 0) for direction, gesture in self.gestures(classes).items()}
        if named := [direction for direction in CONVENTIONAL if getattr(self, direction) not in (AUTO, NONE)]:
            check_gestures([getattr(self, direction) for direction in named], classes, "the mapping")
            raise InputError(f"'{named[0]}' names a gesture, but taps choose the direction; add steering:=gestures")
        if len(muscles) == 1:
            patterns = {way: (muscles[0], taps) for taps, way in enumerate(("forward", "left", "right", "backward"))}
        else:  # A tap that is missed then turns the chair on the spot, and never sends it off.
            left, right = muscles
            patterns = {"forward": (left, 1), "backward": (right, 1), "left": (left, 0), "right": (right, 0)}
        return {direction: pattern for direction, pattern in patterns.items() if getattr(self, direction) != NONE}

    def gestures(self, classes: Sequence[str]) -> dict[str, str]:
        """Return the gesture of each direction that has one."""
        chosen = {direction: getattr(self, direction) for direction in CONVENTIONAL}
        named = {direction: name for direction, name in chosen.items() if name not in (AUTO, NONE)}
        check_gestures(list(named.values()), classes, "the mapping")
        if len(set(named.values())) < len(named):
            raise InputError("the mapping gives one gesture two directions; give each direction its own")
        usual = usual_gestures([name for name in classes if name not in named.values()])
        return named | {direction: name for direction, name in usual.items() if chosen[direction] == AUTO}

    def curves(self, classes: Sequence[str]) -> dict[str, tuple[str, str]]:
        """Return each class that is named by a gesture that drives and one that turns, with those two directions."""
        ways = {} if self.muscles(classes) else {name.lower(): way for way, name in self.gestures(classes).items()}
        named = {name: sorted(ways.get(part.lower(), "") for part in parts_of(name)) for name in classes}
        return {
            name: (drive, turn)
            for name, both in named.items()
            for drive in ("forward", "backward")
            for turn in ("left", "right")
            if both == [drive, turn] and name.lower() not in ways
        }


def parts_of(gesture: str) -> list[str]:
    """Return the gestures that are made at once, as in `fist+flexion`."""
    return [part.strip() for part in gesture.split("+")]


def usual_gestures(classes: Sequence[str]) -> dict[str, str]:
    """Return the conventional gesture of each direction for which the profile has one."""
    known = {name.lower(): name for name in classes}
    found = {way: [known[name] for name in usual if name in known] for way, usual in CONVENTIONAL.items()}
    return {way: names[0] for way, names in found.items() if names}


def curves_of(classes: Sequence[str]) -> tuple[str, ...]:
    """Return the names of the two curves forward, where there are the usual gestures for them."""
    usual = usual_gestures(classes)
    turns = ("left", "right") if {"forward", "left", "right"} <= usual.keys() else ()
    return tuple(f"{usual['forward']}+{usual[turn]}" for turn in turns)


def ranked_gestures(classes: Sequence[str]) -> tuple[str, ...]:
    """Return the profile's gestures, with the conventional ones first."""
    usual = usual_gestures(classes).values()
    return (*usual, *(name for name in classes if name != REST_NAME and name not in usual))


def check_gestures(names: Sequence[str], classes: Sequence[str], owner: str) -> None:
    gestures = [name for name in classes if name != REST_NAME]
    for name in names:
        if name not in gestures:
            raise InputError(f"{owner} uses '{name}', which is no gesture of the profile; {suggest(name, gestures)}")
