"""What every joint model does.

A model sees *activity*, shaped (steps, channels), which is 0 at rest and 1 in a strong contraction. It gives the
*position*, shaped (steps,), which is 0 at the angle of rest and 1 a whole calibrated range away, in the direction in
which the muscles move the limb.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from myodrive.signal.stream import Array

Follower = Callable[[Array], Array]


class Trial(NamedTuple):
    activity: Array
    position: Array  # NaN where it is unknown or held out.


@dataclass(frozen=True)
class JointModel(ABC):
    """Its fields are arrays of floats, and are all that a profile stores of it."""

    name: ClassVar[str]

    @classmethod
    @abstractmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "JointModel":
        """The same trials always give the same model."""

    @abstractmethod
    def follower(self, step_s: float) -> Follower:
        """Return a fresh causal function from activity to position, which keeps its state from call to call."""


def examples(trials: Sequence[Trial], start: Callable[[], Follower], most: int | None = None) -> tuple[Array, Array]:
    """Run a fresh function over each trial. Return its outputs and the positions, at up to `most` known steps."""
    inputs = np.concatenate([start()(trial.activity) for trial in trials])
    positions = np.concatenate([trial.position for trial in trials])
    known = np.flatnonzero(np.isfinite(positions))
    known = known[:: -(-len(known) // most)] if most else known
    return inputs[known], positions[known]
