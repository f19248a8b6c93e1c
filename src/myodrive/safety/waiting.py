"""A chair that has parked itself at a lift or a crossing wakes by one hold, if its rider has kept still."""

import math
from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter

_ONE_HOLD_S, _FIDGET_S = 3.0, 0.6  # The activity that it allows in all, and of any other kind.


@dataclass(frozen=True)
class WaitingParameters(Parameters):
    short_wake_s: float = parameter(
        180.0,
        "For how long after it has parked by standing the chair wakes by its wake sequence's first gesture alone.",
        "s",
        (0, 600),
    )


class Waiting:
    """Chores give gestures that pass for a hold, but never out of stillness and with nothing else around them."""

    def __init__(self, parameters: WaitingParameters) -> None:
        self._most_s = parameters.short_wake_s
        self.begin(-math.inf)

    def begin(self, now_s: float) -> None:
        self._begun_s = self._heard_s = now_s
        self._active_s = self._fidgeted_s = 0.0

    def end(self) -> None:
        self._begun_s = -math.inf

    def hear(self, now_s: float, relaxed: bool, holding: bool) -> None:
        if not relaxed:
            self._active_s += now_s - self._heard_s
            self._fidgeted_s += 0.0 if holding else now_s - self._heard_s
        self._heard_s = now_s

    def goes_on(self, now_s: float) -> bool:
        still = self._active_s < _ONE_HOLD_S and self._fidgeted_s < _FIDGET_S
        return still and 0 <= now_s - self._begun_s < self._most_s
