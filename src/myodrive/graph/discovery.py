"""Keeps ROS's traffic on this machine unless the user has opened it."""

import os
from pathlib import Path

from myodrive.errors import InputError

# ROS's own variables cannot tell us what the user wants: its setup scripts set them to "the whole network".
DISCOVERY_VARIABLE = "MYODRIVE_DISCOVERY"
_FIRST_PORT, _PORTS_A_DOMAIN = 7400, 250  # As the DDS standard lays them out.
# On loopback, Humble's Cyclone DDS has room for ten processes. This is Jazzy's limit. The user's settings follow it.
_MORE_PARTICIPANTS = (
    "<CycloneDDS><Domain><Discovery><MaxAutoParticipantIndex>32</MaxAutoParticipantIndex>"
    "</Discovery></Domain></CycloneDDS>,"
)


def discovery_environment(discovery: str) -> dict[str, str]:
    if discovery not in ("localhost", "subnet"):
        raise InputError(f"{DISCOVERY_VARIABLE} is '{discovery}'; it must be localhost or subnet")
    if os.environ.get("ROS_DISTRO") == "humble":
        cyclone = _MORE_PARTICIPANTS + os.environ.get("CYCLONEDDS_URI", "").removeprefix(_MORE_PARTICIPANTS)
        return {"ROS_LOCALHOST_ONLY": "1" if discovery == "localhost" else "0", "CYCLONEDDS_URI": cyclone}
    return {"ROS_AUTOMATIC_DISCOVERY_RANGE": discovery.upper()}


def domain_is_empty() -> bool:
    """Whether no other ROS program can be found: discovery stays here, and none of the domain's DDS ports is open."""
    closed = discovery_environment("localhost").items() <= os.environ.items()
    if not closed or any(map(os.environ.get, ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"))):
        return False
    try:
        sockets = Path("/proc/net/udp").read_text().splitlines()[1:]
        first = _FIRST_PORT + _PORTS_A_DOMAIN * int(os.environ.get("ROS_DOMAIN_ID") or 0)
    except (OSError, ValueError):
        return False
    return not any(0 <= int(line.split()[1].partition(":")[2], 16) - first < _PORTS_A_DOMAIN for line in sockets)
