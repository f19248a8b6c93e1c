"""The standard message types, which are known without ROS and need not be defined in a bag."""

import os
from functools import cache
from pathlib import Path
from typing import Any

IMAGE, STRING = "sensor_msgs/msg/Image", "std_msgs/msg/String"


@cache
def typestore() -> Any:
    from rosbags.typesys import Stores, get_typestore

    return get_typestore(Stores.__members__.get(f"ROS2_{os.environ.get('ROS_DISTRO', '').upper()}", Stores.ROS2_JAZZY))


def deserialised(data: bytes, kind: str) -> Any:
    """Return None for a message that is malformed, or of a type that is not known."""
    try:
        return typestore().deserialize_cdr(data, kind)
    except Exception:  # The generated parsers check little, and fail wherever wrong bytes lead them.
        return None


def definition_of(kind: str) -> str:
    """Return a type's .msg text with that of the types in it, or nothing if one of them is not installed."""
    from rosbags.typesys import TypesysError

    try:
        _learn(kind)
        return str(typestore().generate_msgdef(kind, ros_version=2)[0])
    except (TypesysError, KeyError, OSError):
        return ""


def _learn(kind: str) -> None:
    """Add a type from the sourced workspaces."""
    from rosbags.interfaces import Nodetype
    from rosbags.typesys import get_types_from_msg

    files = (Path(prefix, "share", f"{kind}.msg") for prefix in os.environ.get("AMENT_PREFIX_PATH", "").split(":"))
    if kind in typestore().types or not (file := next(filter(Path.is_file, files), None)):
        return
    types = get_types_from_msg(file.read_text(encoding="utf-8"), kind)
    fields: list[tuple[str, Any]] = types[kind][1]
    for _, (form, detail) in fields:
        form, detail = detail[0] if form in (Nodetype.ARRAY, Nodetype.SEQUENCE) else (form, detail)
        if form == Nodetype.NAME:
            _learn(detail)
    typestore().register(types)
