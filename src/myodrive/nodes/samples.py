"""Between a block of samples and the CDR bytes of the `sensor_msgs/Image` that carries it.

Building the message's Python objects would take longer than filtering the block, on every hop.
"""

import struct

import numpy as np
from rclpy.serialization import deserialize_message
from sensor_msgs.msg import Image

from myodrive.nodes.messages import seconds, split_seconds
from myodrive.signal.stream import Block

# Byte order, stamp, an empty frame_id, height, width, encoding, is_bigendian, step and the size of the data.
_HEADER = struct.Struct("<2s2x iI I4x II I6s Bx II")
_LITTLE_ENDIAN, _ENCODING = b"\0\1", b"32FC1\0"


def pack(block: Block) -> bytes:
    (rows, channels), data = block.samples.shape, block.samples.astype("<f4", copy=False).tobytes()
    layout = (1, rows, channels, len(_ENCODING), _ENCODING, 0, 4 * channels, len(data))
    return _HEADER.pack(_LITTLE_ENDIAN, *split_seconds(block.start_s), *layout) + data


def unpack(message: bytes, channels: int) -> Block | None:
    """Return nothing for an image that is not `channels` wide, or holds no samples."""
    if len(message) > _HEADER.size:
        order, sec, nanosec, frame_size, rows, width, _, encoding, big_endian, _, size = _HEADER.unpack_from(message)
        as_we_pack = (order, frame_size, encoding, big_endian) == (_LITTLE_ENDIAN, 1, _ENCODING, 0)
        if as_we_pack and width == channels and 0 < size == 4 * rows * width <= len(message) - _HEADER.size:
            return Block(sec + nanosec / 1e9, np.ndarray((rows, width), "<f4", message, _HEADER.size))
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
