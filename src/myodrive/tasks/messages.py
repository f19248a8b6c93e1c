"""What the topics carry, as plain values. Their defaults are ROS's, and what is malformed is read as nothing.

Text and truths go as they are, samples as a `Block`, a motor's commands as a tuple of torques, and a battery as
its charge.
"""

import json
import math
from collections.abc import Sequence
from typing import NamedTuple

from myodrive.safety.chair.scan import Scan
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.elbow.limits import ELBOW_JOINT, Elbow
from myodrive.signal.recording import REST_NAME

DRIVEN_JOINTS = ("left_wheel_joint", "right_wheel_joint")
DESCRIBED_LIDAR_FRAME = "lidar_link"
Vector = tuple[float, ...]  # x, y, z, and for an orientation w. It is empty where a sensor does not measure it.


class Twist(NamedTuple):
    stamp_s: float = 0.0  # Zero where the topic has no stamps.
    velocity: Velocity = STILL


class RidersTwist(Twist):
    """One that the mapper sent, and not a planner behind the same mux."""


class Joy(NamedTuple):
    stamp_s: float = 0.0
    axes: Sequence[float] = ()
    buttons: Sequence[int] = ()


class Joints(NamedTuple):
    stamp_s: float = 0.0
    name: Sequence[str] = ()
    position: Sequence[float] = ()
    velocity: Sequence[float] = ()
    effort: Sequence[float] = ()


class Ranges(NamedTuple):
    stamp_s: float
    scan: Scan
    period_s: float = 0.0
    frame: str = DESCRIBED_LIDAR_FRAME


class Link(NamedTuple):
    """A transform of `tf_static`."""

    parent: str
    child: str
    translation: Vector
    rotation: Vector


class Inertia(NamedTuple):
    stamp_s: float = 0.0
    frame: str = ""
    orientation: Vector = ()
    turn_rates: Vector = ()
    acceleration: Vector = ()


class Travel(NamedTuple):
    stamp_s: float
    position: Vector
    orientation: Vector
    speed_mps: float
    turn_rates: Vector

    @property
    def velocity(self) -> Velocity:
        return Velocity(self.speed_mps, self.turn_rates[2])


def to_intent(joy: Joy, classes: Sequence[str]) -> tuple[str, float] | None:
    """Return the gesture and the effort."""
    if len(joy.buttons) != len(classes) or len(joy.axes) != len(classes) + 1 or not classes:
        return None
    pressed = [name for name, button in zip(classes, joy.buttons, strict=True) if button]
    return (pressed[0] if len(pressed) == 1 else REST_NAME), float(joy.axes[0])


def to_classes(text: str) -> tuple[str, ...]:
    """Read `intent/info`."""
    try:
        classes = json.loads(text)["classes"]
    except (ValueError, KeyError, TypeError, RecursionError):
        return ()
    valid = isinstance(classes, list) and len(classes) > 1 and all(isinstance(name, str) for name in classes)
    return tuple(classes) if valid else ()


def of_elbow(names: Sequence[str], values: Sequence[float]) -> float:
    """Return NaN where a message has no such value for the elbow."""
    return dict(zip(names, values, strict=False)).get(ELBOW_JOINT, math.nan)


def to_elbow(joints: Joints) -> Elbow:
    return Elbow(of_elbow(joints.name, joints.position), of_elbow(joints.name, joints.velocity))


def of_wheels(names: Sequence[str], values: Sequence[float]) -> list[float]:
    by_name = dict(zip(names, values, strict=False))
    return [by_name[joint] for joint in DRIVEN_JOINTS if joint in by_name]


def is_relaxed(joy: Joy, classes: Sequence[str]) -> bool:
    """Whether rest is the best guess of an intent that can be read, and not only its answer to doubt."""
    probabilities = dict(zip(classes, joy.axes[1:], strict=True))
    return probabilities.get(REST_NAME) == max(probabilities.values()) > 0
