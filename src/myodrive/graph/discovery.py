"""Keeps ROS's traffic on this machine unless the user has opened it."""

import os

from myodrive.errors import InputError

# ROS's own variables cannot tell us what the user wants: its setup scripts set them to "the whole network".
DISCOVERY_VARIABLE = "MYODRIVE_DISCOVERY"


def discovery_environment(discovery: str) -> dict[str, str]:
    if discovery not in ("localhost", "subnet"):
        raise InputError(f"{DISCOVERY_VARIABLE} is '{discovery}'; it must be localhost or subnet")
    if os.environ.get("ROS_DISTRO") == "humble":
        return {"ROS_LOCALHOST_ONLY": "1" if discovery == "localhost" else "0"}
    return {"ROS_AUTOMATIC_DISCOVERY_RANGE": discovery.upper()}
