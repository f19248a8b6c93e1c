"""The messages between sensor and motors, as the CDR bytes that ROS sends.

Building their Python objects would take longer than most stages' work, on every hop.
"""

import struct
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import Image

from myodrive.control.velocity import Velocity
from myodrive.nodes.messages import seconds, split_seconds
from myodrive.signal.stream import Block

if TYPE_CHECKING:  # It brings SciPy, which most nodes do without.
    from myodrive.decoding.classifier import Decision

# Byte order, stamp, an empty frame_id, height, width, encoding, is_bigendian, step and the size of the data.
_IMAGE = struct.Struct("<2s2x iI I4x II I6s Bx II")
_TWIST, _TWIST_STAMPED = struct.Struct("<2s2x 6d"), struct.Struct("<2s2x iI I10s2x 6d")
_LITTLE_ENDIAN, _ENCODING, _FRAME = b"\0\1", b"32FC1\0", b"base_link\0"


def pack_twist(velocity: Velocity, time_s: float, stamped: bool = True) -> bytes:
    vectors = (velocity.linear, 0, 0, 0, 0, velocity.angular)
    if not stamped:
        return _TWIST.pack(_LITTLE_ENDIAN, *vectors)
    return _TWIST_STAMPED.pack(_LITTLE_ENDIAN, *split_seconds(time_s), len(_FRAME), _FRAME, *vectors)


def pack_intent(decision: "Decision", classes: Sequence[str]) -> bytes:
    """Return a `sensor_msgs/Joy` with an empty frame_id."""
    axes, buttons = (decision.effort, *decision.probabilities), [name == decision.gesture for name in classes]
    layout = f"<2s2x iI I4x I{len(axes)}f I{len(buttons)}i"
    return struct.pack(
        layout, _LITTLE_ENDIAN, *split_seconds(decision.time_s), 1, len(axes), *axes, len(buttons), *buttons
    )


def pack_block(block: Block) -> bytes:
    """Return a `sensor_msgs/Image`."""
    (rows, channels), data = block.samples.shape, block.samples.astype("<f4", copy=False).tobytes()
    layout = (1, rows, channels, len(_ENCODING), _ENCODING, 0, 4 * channels, len(data))
    return _IMAGE.pack(_LITTLE_ENDIAN, *split_seconds(block.start_s), *layout) + data


def unpack_block(message: bytes, channels: int) -> Block | None:
    """Return nothing for an image that is not `channels` wide, or holds no samples."""
    if len(message) > _IMAGE.size:
        order, sec, nanosec, frame_size, rows, width, _, encoding, big_endian, _, size = _IMAGE.unpack_from(message)
        as_we_pack = (order, frame_size, encoding, big_endian) == (_LITTLE_ENDIAN, 1, _ENCODING, 0)
        if as_we_pack and width == channels and 0 < size == 4 * rows * width <= len(message) - _IMAGE.size:
            return Block(sec + nanosec / 1e9, np.ndarray((rows, width), "<f4", message, _IMAGE.size))
    try:
        return to_block(deserialize_message(message, Image), channels)
    except RuntimeError:
        return None


def to_block(image: Image, channels: int) -> Block | None:
    whole = image.height > 0 and len(image.data) == image.height * channels * 4
    if image.encoding != "32FC1" or image.width != channels or not whole:
        return None
    samples = np.frombuffer(image.data, ">f4" if image.is_bigendian else "<f4").reshape(-1, channels)
    return Block(seconds(image.header.stamp), samples)
