"""The stage between `intent` and `cmd_vel_request`."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.control.taps import Pattern, TapReader
from myodrive.control.velocity import STILL, SpeedLimits, Velocity
from myodrive.errors import InputError, suggest
from myodrive.parameters import Parameters, parameter
from myodrive.signal.recording import REST_NAME

AUTO, NONE = "auto", "none"
GESTURES, ONE_MUSCLE, TWO_MUSCLES = "gestures", "one_muscle", "two_muscles"
_CONVENTIONAL = {
    "forward": ("fist", "smile"),
    "backward": ("open", "radial", "eyebrows"),
    "left": ("flexion", "lip_left"),
    "right": ("extension", "lip_right"),
}


def _direction(name: str) -> str:
    usual = ", ".join(_CONVENTIONAL[name])
    return parameter(
        AUTO, f"The gesture for {name}, or `none`. `auto` takes the first that the profile has of: {usual}."
    )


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


@dataclass(frozen=True)
class MappingParameters(SteeringParameters):
    forward: str = _direction("forward")
    backward: str = _direction("backward")
    left: str = _direction("left")
    right: str = _direction("right")
    min_speed_share: float = parameter(0.25, "The share of full speed that the lightest effort gives.", within=(0, 1))
    lapse_s: float = parameter(
        1.5, "With one or two muscles, the rest after which the chosen direction is forgotten.", "s", (1.2, 5)
    )

    def patterns(self, classes: Sequence[str]) -> dict[str, Pattern]:
        """Return for each direction that can be reached its gesture, and the number of taps before the hold."""
        if not (muscles := self.muscles(classes)):
            return {direction: (gesture, 0) for direction, gesture in self.gestures(classes).items()}
        if named := [direction for direction in _CONVENTIONAL if getattr(self, direction) not in (AUTO, NONE)]:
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
        chosen = {direction: getattr(self, direction) for direction in _CONVENTIONAL}
        named = {direction: name for direction, name in chosen.items() if name not in (AUTO, NONE)}
        check_gestures(list(named.values()), classes, "the mapping")
        if len(set(named.values())) < len(named):
            raise InputError("the mapping gives one gesture two directions; give each direction its own")
        free = {name.lower(): name for name in classes if name not in named.values()}
        for direction, usual in _CONVENTIONAL.items():
            found = [free[name] for name in usual if name in free]
            if chosen[direction] == AUTO and found:
                named[direction] = found[0]
        return named


def ranked_gestures(classes: Sequence[str]) -> tuple[str, ...]:
    """Return the profile's gestures, with the conventional ones first."""
    usual = MappingParameters().gestures(classes).values()
    return (*usual, *(name for name in classes if name != REST_NAME and name not in usual))


def check_gestures(names: Sequence[str], classes: Sequence[str], owner: str) -> None:
    gestures = [name for name in classes if name != REST_NAME]
    for name in names:
        if name not in gestures:
            raise InputError(f"{owner} uses '{name}', which is no gesture of the profile; {suggest(name, gestures)}")


class MotionMapper:
    """Asks for motion while a mapped gesture is held, at a speed that follows effort."""

    def __init__(self, parameters: MappingParameters, limits: SpeedLimits, classes: Sequence[str]) -> None:
        self._at_full_effort = {
            "forward": Velocity(linear=limits.max_speed_mps),
            "backward": Velocity(linear=-limits.reverse_mps),
            "left": Velocity(angular=limits.max_turn_radps),
            "right": Velocity(angular=-limits.max_turn_radps),
        }
        self._directions = {pattern: direction for direction, pattern in parameters.patterns(classes).items()}
        self._taps = TapReader(self._directions, parameters.lapse_s) if parameters.muscles(classes) else None
        self._min_share = parameters.min_speed_share
        self._direction = ""

    @property
    def armed(self) -> str:
        """For display: the direction that is held or that a hold would take, `unsure`, or nothing."""
        return self._taps.armed if self._taps else self._direction

    def request(self, now_s: float, gesture: str, effort: float, relaxed: bool = True) -> Velocity:
        """`relaxed` says whether rest is the decoder's best guess, and not only its answer to doubt."""
        if self._taps:
            self._direction = self._taps.hear(now_s, gesture, relaxed)
        else:
            self._direction = self._directions.get((gesture, 0), "")
        if not self._direction or not 0 <= effort <= 1:
            return STILL
        share = self._min_share + (1 - self._min_share) * effort
        return Velocity(*(share * speed for speed in self._at_full_effort[self._direction]))
