"""Between the stages' values and ROS messages. What is malformed is read as nothing."""

import json
import math
from collections.abc import Sequence
from typing import Any

from builtin_interfaces.msg import Time
from sensor_msgs.msg import JointState, Joy

from myodrive.control.elbow import ELBOW_JOINT, Elbow
from myodrive.control.velocity import Velocity
from myodrive.signal.recording import REST_NAME


def to_stamp(time_s: float) -> Time:
    sec, nanosec = split_seconds(time_s)
    return Time(sec=sec, nanosec=nanosec)


def split_seconds(time_s: float) -> tuple[int, int]:
    """Return a stamp's seconds and nanoseconds."""
    whole, microseconds = divmod(round(time_s * 1e6), 1_000_000)
    return whole, microseconds * 1000


def seconds(stamp: Time) -> float:
    return float(stamp.sec + stamp.nanosec / 1e9)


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
    except (ValueError, KeyError, TypeError):
        return ()
    valid = isinstance(classes, list) and len(classes) > 1 and all(isinstance(name, str) for name in classes)
    return tuple(classes) if valid else ()


def of_elbow(names: Sequence[str], values: Sequence[float]) -> float:
    """Return NaN where a JointState has no such value for the elbow."""
    return dict(zip(names, values, strict=False)).get(ELBOW_JOINT, math.nan)


def to_elbow(joints: JointState) -> Elbow:
    return Elbow(of_elbow(joints.name, joints.position), of_elbow(joints.name, joints.velocity))


def to_velocity(message: Any) -> Velocity:
    twist = getattr(message, "twist", message)
    return Velocity(twist.linear.x, twist.angular.z)
