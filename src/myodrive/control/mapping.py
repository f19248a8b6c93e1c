"""The stage between `intent` and `cmd_vel_request`."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.control.velocity import STILL, SpeedLimits, Velocity
from myodrive.errors import InputError, suggest
from myodrive.parameters import Parameters, parameter
from myodrive.signal.recording import REST_NAME

AUTO, NONE = "auto", "none"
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
class MappingParameters(Parameters):
    forward: str = _direction("forward")
    backward: str = _direction("backward")
    left: str = _direction("left")
    right: str = _direction("right")
    min_speed_share: float = parameter(0.25, "The share of full speed that the lightest effort gives.", within=(0, 1))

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


def check_gestures(names: Sequence[str], classes: Sequence[str], owner: str) -> None:
    gestures = [name for name in classes if name != REST_NAME]
    for name in names:
        if name not in gestures:
            raise InputError(f"{owner} uses '{name}', which is no gesture of the profile; {suggest(name, gestures)}")


class MotionMapper:
    """Asks for motion while a mapped gesture is held, at a speed that follows effort."""

    def __init__(self, parameters: MappingParameters, limits: SpeedLimits, classes: Sequence[str]) -> None:
        at_full_effort = {
            "forward": Velocity(linear=limits.max_speed_mps),
            "backward": Velocity(linear=-limits.reverse_mps),
            "left": Velocity(angular=limits.max_turn_radps),
            "right": Velocity(angular=-limits.max_turn_radps),
        }
        self._velocities = {name: at_full_effort[way] for way, name in parameters.gestures(classes).items()}
        self._min_share = parameters.min_speed_share

    def request(self, gesture: str, effort: float) -> Velocity:
        if gesture not in self._velocities or not 0 <= effort <= 1:
            return STILL
        share = self._min_share + (1 - self._min_share) * effort
        return Velocity(*(share * speed for speed in self._velocities[gesture]))
