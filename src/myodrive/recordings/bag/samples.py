"""Takes the samples out of the messages that may carry EMG."""

import re
from typing import Any

import numpy as np

from myodrive.recordings.bag.types import IMAGE
from myodrive.signal.stream import Array

_CHANNELS, _SAMPLES = re.compile(r"^ch$|chan|electrode|sensor", re.I), re.compile(r"sample|time|frame", re.I)


def carries_samples(kind: str) -> bool:
    return kind == IMAGE or bool(re.fullmatch(r"std_msgs/msg/(Float|U?Int)\d+MultiArray", kind))


def samples_of(message: Any) -> Array | None:
    """Return (samples, channels), or None for a message that is empty or contradicts itself."""
    samples = _of_image(message) if hasattr(message, "encoding") else _of_array(message)
    with np.errstate(over="ignore"):
        return samples.astype(np.float32) if samples is not None and samples.size else None


def _of_image(image: Any) -> Array | None:
    if image.encoding != "32FC1" or len(image.data) % 4:
        return None
    values = np.frombuffer(image.data, ">f4" if image.is_bigendian else "<f4")
    return _table(values, image.height, image.width, image.step // 4)


def _of_array(array: Any) -> Array | None:
    values, axes = array.data[array.layout.data_offset :], array.layout.dim
    if len(axes) < 2:
        one_channel = bool(axes) and _SAMPLES.search(axes[0].label) and not _CHANNELS.search(axes[0].label)
        return values[:, None] if one_channel else values[None, :]
    outer, inner, *others = axes
    if any(axis.size != 1 for axis in others):
        return None
    table = _table(values, outer.size, inner.size, inner.stride)
    by_channel = (_CHANNELS.search(outer.label) or _SAMPLES.search(inner.label)) and not _CHANNELS.search(inner.label)
    return table.T if by_channel and table is not None else table


def _table(values: Array, rows: int, columns: int, stride: int) -> Array | None:
    """Drivers often fill the stride in wrongly, so it counts only where the rows are padded."""
    for width in (columns, stride):
        if width >= columns and len(values) == rows * width:
            return values.reshape(rows, width)[:, :columns]
    return None
