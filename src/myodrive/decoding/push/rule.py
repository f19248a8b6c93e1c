"""A fitted rule: whether the muscles' levels are those of a push."""

from dataclasses import dataclass

import numpy as np

from myodrive.signal.stream import Array

PAPER_RULES = ("mean", "sd", "ci", "mpd", "pdf")
OWN_RULE = "hysteresis"
RULES = (*PAPER_RULES, OWN_RULE)


@dataclass(frozen=True)
class Rule:
    """Every muscle must agree. Thresholds are shaped (channels,), and an infinite one is never passed."""

    name: str
    start: Array  # A push starts above this,
    keep: Array  # and lasts while the level stays above this.
    gaussians: Array | None = None  # (contact and recovery, mean and SD, channels): contact must be the likelier.

    def pushing(self, levels: Array, was_pushing: bool = False) -> Array:
        """Return whether each of (decisions, channels) is part of a push. NaN never is."""
        starts, keeps = (levels > self.start).all(axis=1), (levels > self.keep).all(axis=1)
        if self.gaussians is not None:
            contact, recovery = (-np.log(sd) - ((levels - mean) / sd) ** 2 / 2 for mean, sd in self.gaussians)
            keeps &= (contact > recovery).all(axis=1)
        order = np.arange(1, len(levels) + 1)
        last_start = np.maximum.accumulate(np.where(starts, order, 0 if was_pushing else -1))
        return np.asarray(last_start > np.maximum.accumulate(np.where(keeps, -1, order)))

    def fits(self, channels: int) -> bool:
        """Whether a rule that was read from a file is whole."""
        gaussians = np.ones((2, 2, channels)) if self.gaussians is None else self.gaussians
        return bool(
            self.name in RULES
            and self.start.shape == self.keep.shape == (channels,)
            and ((self.start >= self.keep) & np.isfinite(self.start)).all()
            and gaussians.shape == (2, 2, channels)
            and np.isfinite(gaussians).all()
            and (gaussians[:, 1] > 0).all()
        )
