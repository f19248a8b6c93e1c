"""The messages between sensor and motors, as the CDR bytes that ROS sends.

Building their Python objects would take longer than most stages' work, on every hop. A message that is not laid out
as we pack it, as with another frame or byte order, is left to rclpy, and one that it cannot read counts as malformed.
"""

import math
import struct
from functools import lru_cache
from typing import Any

import numpy as np
from geometry_msgs import msg as geometry
from rclpy.serialization import deserialize_message
from sensor_msgs import msg as sensor
from std_msgs.msg import String

from myodrive.nodes.plumbing.messages import seconds, split_seconds, to_velocity
from myodrive.safety.chair.velocity import Velocity
from myodrive.signal.stream import Block
from myodrive.tasks.messages import Joy, RidersTwist, Twist

# Byte order, stamp, an empty frame_id, height, width, encoding, is_bigendian, step and the size of the data.
_IMAGE = struct.Struct("<2s2x iI I4x II I6s Bx II")
_JOY = struct.Struct("<2s2x iI I4x I")  # Up to the number of axes.
_TWIST, _TWIST_STAMPED = struct.Struct("<2s2x d8xd16xd"), struct.Struct("<2s2x iI I10s2x d8xd16xd")
_LITTLE_ENDIAN, _ENCODING, _FRAME = b"\0\1", b"32FC1\0", b"base_link\0"
_NO_TWIST = Twist(0.0, Velocity(math.nan, math.nan))


def _by_rclpy(message: bytes, kind: Any) -> Any:
    try:
        return deserialize_message(message, kind)
    except (RuntimeError, ValueError):
        return None


@lru_cache(maxsize=64)
def pack_text(text: str) -> bytes:
    letters = text.encode(errors="replace") + b"\0"
    return struct.pack("<2s2xI", _LITTLE_ENDIAN, len(letters)) + letters


@lru_cache(maxsize=64)
def unpack_text(message: bytes) -> str:
    return str(read.data) if (read := _by_rclpy(message, String)) else "unreadable"


def pack_twist(velocity: Velocity, time_s: float, stamped: bool = True, riders: bool = False) -> bytes:
    """A Twist has no field for its sender, so the rider's has a `linear.z` of minus zero, which a mux passes on."""
    numbers = velocity.linear, -0.0 if riders else 0.0, velocity.angular
    if not stamped:
        return _TWIST.pack(_LITTLE_ENDIAN, *numbers)
    return _TWIST_STAMPED.pack(_LITTLE_ENDIAN, *split_seconds(time_s), len(_FRAME), _FRAME, *numbers)


def unpack_twist(message: bytes) -> Twist:
    if len(message) >= _TWIST_STAMPED.size:
        order, sec, nanosec, frame_size, _, linear, upward, angular = _TWIST_STAMPED.unpack_from(message)
        if order == _LITTLE_ENDIAN and frame_size == len(_FRAME):
            return _kind(upward)(sec + nanosec / 1e9, Velocity(linear, angular))
    if not (read := _by_rclpy(message, geometry.TwistStamped)):
        return _NO_TWIST
    return _kind(read.twist.linear.z)(seconds(read.header.stamp), to_velocity(read))


def unpack_bare_twist(message: bytes) -> Twist:
    read = _by_rclpy(message, geometry.Twist)
    return _kind(read.linear.z)(0.0, to_velocity(read)) if read else _NO_TWIST


def _kind(upward_mps: float) -> type[Twist]:
    return RidersTwist if upward_mps == 0 and math.copysign(1, upward_mps) < 0 else Twist


def pack_joy(joy: Joy) -> bytes:
    axes, buttons = len(joy.axes), len(joy.buttons)
    head = _JOY.pack(_LITTLE_ENDIAN, *split_seconds(joy.stamp_s), 1, axes)
    return head + struct.pack(f"<{axes}fI{buttons}i", *joy.axes, buttons, *joy.buttons)


def unpack_joy(message: bytes) -> Joy:
    if len(message) > _JOY.size:
        order, sec, nanosec, frame_size, axes = _JOY.unpack_from(message)
        if (order, frame_size) == (_LITTLE_ENDIAN, 1) and 0 < 8 * axes <= len(message) - _JOY.size:
            values = struct.unpack_from(f"<{axes}fI{axes - 1}i", message, _JOY.size)
            if values[axes] == axes - 1:  # As on `intent`.
                return Joy(sec + nanosec / 1e9, values[:axes], values[axes + 1 :])
    read = _by_rclpy(message, sensor.Joy)
    return Joy(seconds(read.header.stamp), tuple(read.axes), tuple(read.buttons)) if read else Joy()


def pack_block(block: Block) -> bytes:
    """Return a `sensor_msgs/Image`."""
    (rows, channels), data = block.samples.shape, block.samples.astype("<f4", copy=False).tobytes()
    layout = (1, rows, channels, len(_ENCODING), _ENCODING, 0, 4 * channels, len(data))
    return _IMAGE.pack(_LITTLE_ENDIAN, *split_seconds(block.start_s), *layout) + data


def unpack_block(message: bytes, channels: int | None = None) -> Block | None:
    """Return nothing for an image that holds no samples, or is not `channels` wide where that is given."""
    if len(message) > _IMAGE.size:
        order, sec, nanosec, frame_size, rows, width, _, encoding, big_endian, _, size = _IMAGE.unpack_from(message)
        as_we_pack = (order, frame_size, encoding, big_endian) == (_LITTLE_ENDIAN, 1, _ENCODING, 0)
        if as_we_pack and channels in (None, width) and 0 < size == 4 * rows * width <= len(message) - _IMAGE.size:
            return Block(sec + nanosec / 1e9, np.ndarray((rows, width), "<f4", message, _IMAGE.size))
    image = _by_rclpy(message, sensor.Image)
    return image and to_block(image, image.width if channels is None else channels)


def to_block(image: sensor.Image, channels: int) -> Block | None:
    whole = 0 < len(image.data) == image.height * channels * 4
    if image.encoding != "32FC1" or image.width != channels or not whole:
        return None
    samples = np.frombuffer(image.data, ">f4" if image.is_bigendian else "<f4").reshape(-1, channels)
    return Block(seconds(image.header.stamp), samples)
