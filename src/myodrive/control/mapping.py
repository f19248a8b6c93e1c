"""The stage between `intent` and `cmd_vel_request`."""

from collections.abc import Sequence
from dataclasses import dataclass

from myodrive.control.bends import Roll, TwoMuscleBends
from myodrive.control.taps import TapReader
from myodrive.gestures import DirectionParameters
from myodrive.moved import moved_names
from myodrive.parameters import parameter
from myodrive.safety.chair.velocity import STILL, SpeedLimits, Velocity
from myodrive.signal.recording import REST_NAME

# Of full speed, at the full rate of turn. A slower turn slows the chair too, so a rider can learn one radius: 0.9 m.
CURVE_SHARE = 0.7
_KEPT_SHARE = 0.04  # Of each decision in the speed that is kept, so that a fading effort hardly lowers it.
_TURNS = {"left": 1, "right": -1}


@dataclass(frozen=True)
class MappingParameters(DirectionParameters):
    min_speed_share: float = parameter(0.25, "The share of full speed that the lightest effort gives.", within=(0, 1))
    lapse_s: float = parameter(
        1.5, "With one or two muscles, the rest after which the chosen direction is forgotten.", "s", (1.2, 5)
    )
    bends: bool = parameter(True, "Whether a turn that follows forward at once drives a curve, or else pivots.")


class MotionMapper:
    """Asks for motion while a mapped gesture is held, at a speed that follows effort."""

    def __init__(self, parameters: MappingParameters, limits: SpeedLimits, classes: Sequence[str]) -> None:
        self._parameters, self._limits, muscles = parameters, limits, parameters.muscles(classes)
        self._directions = {pattern: direction for direction, pattern in parameters.patterns(classes).items()}
        self._curves, self._roll = parameters.curves(classes), Roll()
        self._taps = TapReader(self._directions, parameters.lapse_s) if muscles else None
        self._two_muscles = TwoMuscleBends(*muscles) if len(muscles) == 2 and parameters.bends else None
        self._direction, self._kept_mps = "", 0.0

    @property
    def armed(self) -> str:
        """For display: the direction that is held or that a hold would take, `unsure`, or nothing."""
        return self._direction or (self._taps.armed if self._taps else "")

    def request(
        self,
        now_s: float,
        gesture: str,
        effort: float,
        relaxed: bool = True,
        *,
        gain: float = 1.0,
        cruising: bool = False,
    ) -> Velocity:
        """`relaxed` says whether rest is the decoder's best guess, and not only its answer to doubt.

        `gain` is the speed mode's, and `cruising` the supervisor's word.
        """
        rolling = self._roll.goes_on(now_s)
        drive, turn = self._curves.get(gesture) or self._ways(now_s, gesture, relaxed, rolling)
        self._direction = turn or drive
        if not 0 <= effort <= 1:
            return STILL
        share = self._parameters.min_speed_share + (1 - self._parameters.min_speed_share) * effort
        speed_mps = min(gain * share, 1) * self._speed_mps(drive)
        if drive == "forward":
            self._kept_mps += (_KEPT_SHARE if rolling or cruising else 1) * (speed_mps - self._kept_mps)
        elif (turn and rolling and self._parameters.bends) or (cruising and (turn or gesture == REST_NAME)):
            speed_mps = self._kept_mps
        if speed_mps > 0:
            self._roll.extend(now_s)
        if not turn:
            return Velocity(speed_mps, 0.0)
        turn_share = min(max(gain, 1) * share, 1)  # Indoors needs its turns.
        curving_mps = min(speed_mps, CURVE_SHARE * turn_share * self._limits.max_speed_mps)
        return Velocity(curving_mps, _TURNS[turn] * turn_share * self._limits.max_turn_radps)

    def _speed_mps(self, drive: str) -> float:
        return {"forward": self._limits.max_speed_mps, "backward": -self._limits.reverse_mps}.get(drive, 0.0)

    def _ways(self, now_s: float, gesture: str, relaxed: bool, rolling: bool) -> tuple[str, str]:
        """Return the way to drive and the way to turn, one of which is nothing."""
        way = self._taps.hear(now_s, gesture, relaxed) if self._taps else self._directions.get((gesture, 0), "")
        if self._two_muscles and rolling:
            way = self._two_muscles.hear(now_s, gesture) or way
        elif self._two_muscles:
            self._two_muscles.restart()
        return ("", way) if way in _TURNS else (way, "")


__getattr__ = moved_names(__name__)
