"""For each type of message, how it is read as a wiring's value, and written from one."""

import array
import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from geometry_msgs.msg import Point, Quaternion, Twist, TwistStamped, Vector3
from nav_msgs.msg import Odometry
from sensor_msgs.msg import BatteryState, Image, Imu, JointState, Joy, LaserScan
from std_msgs.msg import Bool, Float64MultiArray, Header, String

from myodrive.nodes.plumbing import packing
from myodrive.nodes.plumbing.messages import seconds, to_stamp
from myodrive.safety.chair.scan import Scan
from myodrive.tasks.messages import Inertia, Joints, Link, Ranges, RidersTwist, Travel, Vector

_doubles = partial(array.array, "d")  # A list would be checked element by element.
_IMU_PARTS = {"orientation": Quaternion, "angular_velocity": Vector3, "linear_acceleration": Vector3}


class Codec(NamedTuple):
    read: Callable[[Any], Any]
    write: Callable[[Any], Any]
    raw: bool = False  # Whether it reads a message's bytes.


def _xyz(kind: Any, values: Vector) -> Any:
    return kind(**dict(zip("xyzw", map(float, values), strict=False)))


def _vector(message: Any) -> Vector:
    return tuple(getattr(message, axis) for axis in "xyzw" if hasattr(message, axis))


def _write_twist(stamped: bool, twist: Any) -> bytes:
    return packing.pack_twist(twist.velocity, twist.stamp_s, stamped, isinstance(twist, RidersTwist))


def _read_joints(joints: JointState) -> Joints:
    return Joints(seconds(joints.header.stamp), joints.name, joints.position, joints.velocity, joints.effort)


def _write_joints(joints: Joints) -> JointState:
    message = JointState(header=Header(stamp=to_stamp(joints.stamp_s)), name=list(joints.name))
    message.position, message.velocity, message.effort = map(
        _doubles, (joints.position, joints.velocity, joints.effort)
    )
    return message


def _read_scan(message: LaserScan) -> Ranges:
    scan = Scan(np.array(message.ranges, float), *(getattr(message, field) for field in Scan._fields[1:]))
    return Ranges(seconds(message.header.stamp), scan, message.scan_time, message.header.frame_id)


def _write_scan(ranges: Ranges) -> LaserScan:
    header, layout = Header(stamp=to_stamp(ranges.stamp_s), frame_id=ranges.frame), map(float, ranges.scan[1:])
    message = LaserScan(header=header, **dict(zip(Scan._fields[1:], layout, strict=True)))
    message.scan_time = float(ranges.period_s)
    message.ranges = array.array("f", ranges.scan.ranges.astype("f4").tobytes())
    return message


def _read_imu(imu: Imu) -> Inertia:
    """A covariance of -1 is how the message says that a sensor does not measure something."""
    parts = (() if getattr(imu, f"{part}_covariance")[0] == -1 else _vector(getattr(imu, part)) for part in _IMU_PARTS)
    return Inertia(seconds(imu.header.stamp), imu.header.frame_id, *parts)


def _write_imu(inertia: Inertia) -> Imu:
    imu = Imu(header=Header(stamp=to_stamp(inertia.stamp_s), frame_id=inertia.frame))
    for (part, kind), values in zip(_IMU_PARTS.items(), inertia[2:], strict=True):
        setattr(imu, part, _xyz(kind, values))
        getattr(imu, f"{part}_covariance")[0] = 0.0 if values else -1.0
    return imu


def _read_odometry(odometry: Odometry) -> Travel:
    pose, twist = odometry.pose.pose, odometry.twist.twist
    place = _vector(pose.position), _vector(pose.orientation)
    return Travel(seconds(odometry.header.stamp), *place, twist.linear.x, _vector(twist.angular))


def _write_odometry(travel: Travel) -> Odometry:
    odometry = Odometry(header=Header(stamp=to_stamp(travel.stamp_s)))
    pose, twist = odometry.pose.pose, odometry.twist.twist
    pose.position, pose.orientation = _xyz(Point, travel.position), _xyz(Quaternion, travel.orientation)
    twist.linear.x, twist.angular = float(travel.speed_mps), _xyz(Vector3, travel.turn_rates)
    return odometry


def read_links(message: Any) -> list[Link]:
    """tf2 ignores a slash before a frame's name."""
    return [
        Link(
            each.header.frame_id.lstrip("/"),
            each.child_frame_id.lstrip("/"),
            _vector(each.transform.translation),
            _vector(each.transform.rotation),
        )
        for each in message.transforms
    ]


def _read_charge(battery: BatteryState) -> float:
    """A driver that knows only the voltage may leave the rest of the message at zero."""
    if battery.percentage > 0:
        return float(battery.percentage)
    if battery.capacity > 0 and battery.charge >= 0:
        return float(battery.charge / battery.capacity)
    return 0.0 if battery.percentage == 0 and battery.present else math.nan


# rclpy does not check what a field is given, and would send a whole number or NumPy's truth as nonsense.
CODECS: dict[Any, Codec] = {
    String: Codec(packing.unpack_text, packing.pack_text, raw=True),
    Image: Codec(packing.unpack_block, packing.pack_block, raw=True),
    Joy: Codec(packing.unpack_joy, packing.pack_joy, raw=True),
    TwistStamped: Codec(packing.unpack_twist, partial(_write_twist, True), raw=True),
    Twist: Codec(packing.unpack_bare_twist, partial(_write_twist, False), raw=True),
    Bool: Codec(lambda message: message.data, lambda truth: Bool(data=bool(truth))),
    Float64MultiArray: Codec(lambda message: tuple(message.data), lambda nm: Float64MultiArray(data=_doubles(nm))),
    BatteryState: Codec(_read_charge, lambda charge: BatteryState(percentage=float(charge), present=True)),
    JointState: Codec(_read_joints, _write_joints),
    LaserScan: Codec(_read_scan, _write_scan),
    Imu: Codec(_read_imu, _write_imu),
    Odometry: Codec(_read_odometry, _write_odometry),
}
