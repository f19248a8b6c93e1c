"""Hill-type muscles that pull a limb with inertia against gravity. All the parameters are fitted.

Torque is in units of what holds the limb at position 1, and gravity and passive tissue together are a linear spring.
The muscles share their time constants and curves, and each has its own strength, negative for an antagonist.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from myodrive.decoding.joint.models.inputs import muscle_groups
from myodrive.decoding.joint.models.model import Follower, JointModel, Trial
from myodrive.signal.stream import Array

# For each: where the search starts, the least and the most.
_CONSTANTS = {
    "rise_s": (0.05, 0.01, 0.3),
    "fall_s": (0.08, 0.02, 0.6),
    "curvature": (2.0, 0.01, 8.0),  # Of activation against excitation.
    "best_position": (0.5, -0.5, 1.5),  # Where force is greatest,
    "width": (1.5, 0.5, 4.0),  # and how far from there it has fallen to a third.
    "top_speed": (8.0, 2.0, 30.0),  # Of shortening, in ranges a second.
    "inertia": (0.03, 0.003, 0.5),
    "damping": (0.3, 0.03, 2.0),
    "tone": (0.0, -1.0, 1.0),  # The torque with no activity.
}
_MOST_STRENGTH = 10.0
_FIT_STEP_S, _PIECE_S, _RUN_UP_S = 0.03, 3.0, 2.0
_MOST_TRIES, _NUDGE, _STIFFNESS = 20, 1e-4, 0.01


@dataclass(frozen=True)
class Hill(JointModel):
    name = "hill"

    parameters: Array  # The constants in their order, then a strength for each channel.
    stops: Array  # The least and greatest position.

    @classmethod
    def fit(cls, trials: Sequence[Trial], step_s: float) -> "Hill":
        from scipy.optimize import least_squares

        strengths = [(each, -_MOST_STRENGTH, _MOST_STRENGTH) for each in muscle_groups(trials, step_s) @ [1, -1]]
        start, least, most = np.array([*_CONSTANTS.values(), *strengths]).T
        stride = round(_FIT_STEP_S / step_s)
        activity, positions = _pieces(trials, stride, stride * step_s)
        known = np.isfinite(positions)
        stops = np.array([positions[known].min(), positions[known].max()])

        def errors(candidates: Array) -> Array:
            reached = _Limb(candidates[:, None], stops, stride * step_s)(activity).swapaxes(0, 1)
            missed = (reached[:, known] - positions[known]) / np.sqrt(known.sum())
            return np.column_stack([missed, _STIFFNESS * (candidates - start)])

        def slopes(at: Array) -> Array:
            nudged = errors(at + _NUDGE * np.eye(len(at) + 1, len(at)))  # All in one simulation; the last is `at`.
            return (nudged[:-1] - nudged[-1]).T / _NUDGE

        found = least_squares(
            lambda at: errors(at[None])[0], start, slopes, (least, most), ftol=1e-3, max_nfev=_MOST_TRIES
        )
        return cls(found.x, stops)

    def follower(self, step_s: float) -> Follower:
        _, least, most = np.array(list(_CONSTANTS.values())).T
        constants = self.parameters[: len(least)]
        if not ((least <= constants) & (constants <= most)).all():
            raise ValueError("the Hill model's constants are out of range")
        return _Limb(self.parameters, self.stops, step_s)


class _Limb:
    """Simulates (steps, ..., channels). Further axes of the parameters and the activity run side by side."""

    def __init__(self, parameters: Array, stops: Array, step_s: float) -> None:
        self._constants = [parameters[..., [index]] for index in range(len(_CONSTANTS))]
        self._strengths, self._stops, self._step_s = parameters[..., len(_CONSTANTS) :], stops, step_s
        self._state: tuple[Array, ...] = (np.zeros(1),) * 3

    def __call__(self, activity: Array) -> Array:
        rise_s, fall_s, curvature, best_position, width, top_speed, inertia, damping, tone = self._constants
        step_s, (low, high), (excitation, position, speed), positions = self._step_s, self._stops, self._state, []
        rise, fall = -np.expm1(-step_s / rise_s), -np.expm1(-step_s / fall_s)
        strengths = self._strengths / np.expm1(-curvature)
        for drive in activity:
            excitation = excitation + (drive - excitation) * np.where(drive > excitation, rise, fall)
            pulls = strengths * np.expm1(-curvature * excitation) * np.exp(-(((position - best_position) / width) ** 2))
            # Hill's hyperbola, and a plateau of 1.4 when stretched, written as a damping so that any step is stable.
            pace = np.abs(speed) / top_speed
            drag = np.abs(pulls) / top_speed * np.where(pulls * speed > 0, 5 / (1 + 4 * pace), 0.4 / (pace + 0.08))
            torque = pulls.sum(axis=-1, keepdims=True) + tone - position
            resistance = damping + drag.sum(axis=-1, keepdims=True) + step_s
            moved = position + step_s * (inertia * speed + step_s * torque) / (inertia + step_s * resistance)
            moved = np.minimum(np.maximum(moved, low), high)
            position, speed = moved, (moved - position) / step_s
            positions.append(position[..., 0])
        self._state = excitation, position, speed
        return np.array(positions)


def _pieces(trials: Sequence[Trial], stride: int, step_s: float) -> tuple[Array, Array]:
    """Cut trials into pieces to simulate at once, each with a run-up: (steps, pieces, channels) and (steps, pieces)."""
    run_up, length = round(_RUN_UP_S / step_s), round(_PIECE_S / step_s)
    activities, positions = [], []
    for activity, position in trials:
        for first in range(0, len(position), stride * length):
            rows = first + stride * np.arange(-run_up, length)
            scored = (rows >= first) & (rows < len(position))
            activities.append(activity.take(rows, axis=0, mode="clip"))
            positions.append(np.where(scored, position.take(rows, mode="clip"), np.nan))
    return np.stack(activities, axis=1), np.stack(positions, axis=1)
