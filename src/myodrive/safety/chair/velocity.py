"""A chair's velocity, and the most that is allowed."""

from dataclasses import dataclass
from typing import NamedTuple

from myodrive.parameters import Parameters, parameter

# The rider's feet are about this far from the axle. Turning is limited to what they then feel.
TURN_RADIUS_M = 0.5


class Velocity(NamedTuple):
    linear: float = 0.0  # m/s, forward
    angular: float = 0.0  # rad/s, to the left

    @property
    def speed_mps(self) -> float:
        """Of the rider's feet, at the most."""
        return abs(self.linear) + abs(self.angular) * TURN_RADIUS_M

    def within(self, most_mps: float) -> "Velocity":
        """Return the same arc, with neither driving nor turning faster than this at the feet."""
        share = most_mps / max(abs(self.linear), abs(self.angular) * TURN_RADIUS_M, most_mps) if most_mps else 0.0
        return Velocity(share * self.linear, share * self.angular)


STILL = Velocity()
CRAWL_MPS = 0.3  # Where a guard cannot vouch for more.


@dataclass(frozen=True)
class SpeedLimits(Parameters):
    max_speed_mps: float = parameter(0.8, "Forward speed at full effort.", "m/s", (0.05, 1.7))
    max_reverse_mps: float = parameter(
        0.3, "Backward speed at full effort. It is kept to half the forward speed at most.", "m/s", (0, 0.8)
    )
    max_turn_radps: float = parameter(0.6, "Turning speed at full effort.", "rad/s", (0.05, 1.5))

    @property
    def reverse_mps(self) -> float:
        return min(self.max_reverse_mps, self.max_speed_mps / 2)

    def clamp(self, velocity: Velocity, gain: float = 1.0) -> Velocity:
        """A speed mode's `gain` can only lower the limits."""
        share = min(gain, 1.0)
        return Velocity(
            min(max(velocity.linear, -share * self.reverse_mps), share * self.max_speed_mps),
            min(max(velocity.angular, -self.max_turn_radps), self.max_turn_radps),
        )
