"""A fitted rule: which levels are those of a push."""

from dataclasses import dataclass

import numpy as np

from myodrive.signal.stream import Array

PAPER_RULES = ("mean", "sd", "ci", "mpd", "pdf")
OWN_RULE = "hysteresis"
RULES = (*PAPER_RULES, OWN_RULE)


@dataclass(frozen=True)
class Rule:
    """Thresholds are shaped (channels,), and an infinite one is never passed."""

    name: str
    start: Array  # A push starts above this,
    keep: Array  # and lasts while the level stays above this.
    gaussians: Array | None = None  # (contact and recovery, mean and SD, channels)

    def contact_is_likelier(self, levels: Array) -> Array:
        """Judge each of (decisions, channels). A rule without Gaussians has no objection."""
        if self.gaussians is None:
            return np.ones(len(levels), bool)
        contact, recovery = (-np.log(sd) - ((levels - mean) / sd) ** 2 / 2 for mean, sd in self.gaussians)
        return np.asarray((contact > recovery).all(axis=1))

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
