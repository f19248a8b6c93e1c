"""Warns of a low battery, then slows, then stops, so that the power never fails under way."""

import math
from collections import deque
from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter
from myodrive.safety.state import Caution

_SAG_S = 2.0  # A gauge that goes by voltage dips while the motors pull, so the best reading of this long counts.


@dataclass(frozen=True)
class BatteryParameters(Parameters):
    battery_low: float = parameter(
        0.2, "The charge under which it warns. Under half of this it slows, and under a quarter stops.", within=(0, 0.8)
    )


@dataclass(frozen=True)
class CutOffParameters(Parameters):
    battery_cut_off: float = parameter(
        0.0,
        "The charge at which the chair itself gives up. `battery_low` is a share of what lies above it.",
        within=(0, 0.9),
    )


class Battery:
    """The last verdict stands when readings stop: a battery does not fill by falling silent."""

    def __init__(self, parameters: BatteryParameters, cut_off: float = 0.0) -> None:
        self._low, self._cut_off, self._full = parameters.battery_low, cut_off, 1.0
        self._readings: deque[tuple[float, float]] = deque()
        self.empty = False
        self.caution: Caution | None = None

    def hear(self, now_s: float, charge: float) -> None:
        """`charge` is from 0 to 1, and NaN if unknown. Some drivers give percent."""
        if not 0 <= charge < math.inf:
            return
        self._readings.append((now_s, charge))
        while not 0 <= now_s - self._readings[0][0] <= _SAG_S:
            self._readings.popleft()
        charges = [charge for _, charge in self._readings]
        self._full = 100.0 if min(charges) > 1.5 else self._full  # For good, so one wild reading must not decide it.
        left = (max(charges) / self._full - self._cut_off) / (1 - self._cut_off)
        self.empty = left < self._low / 4
        very_low, low = left < self._low / 2, left < self._low
        self.caution = Caution.BATTERY_VERY_LOW if very_low else Caution.BATTERY_LOW if low else None
