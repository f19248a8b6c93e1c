"""Puts muscles of any strength, on sensors of any gain, on one scale."""

from dataclasses import dataclass

import numpy as np

from myodrive.signal.stream import Array

_MOST = 4.0  # A jolt that is too small to be a fault must not linger in the models' filters.


@dataclass(frozen=True)
class ActivityScale:
    """Each field is shaped (channels,)."""

    resting: Array  # The level of no effort,
    strong: Array  # and that of full effort.
    shares: Array  # How much each muscle has to do with the movement. They add up to 1.

    def activity(self, levels: Array) -> Array:
        return ((levels - self.resting) / (self.strong - self.resting)).clip(0, _MOST)

    def fits(self, channels: int) -> bool:
        """Whether a scale that was read from a file is whole."""
        whole = all(each.shape == (channels,) and np.isfinite(each).all() for each in vars(self).values())
        return whole and bool((self.resting < self.strong).all() and (self.shares >= 0).all())


def bridged(activity: Array, before: Array) -> Array:
    """Replace each row of (steps, channels) that holds NaN by the last one that does not, or else by `before`."""
    rows = np.where(np.isfinite(activity).all(axis=1), np.arange(1, len(activity) + 1), 0)
    return np.concatenate([before[None], activity])[np.maximum.accumulate(rows)]
