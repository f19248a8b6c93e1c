"""Settings that defeat a guard. What can only be a mistake is refused, and the rest draws a warning."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from myodrive.decoding.gesture.starter import is_starter
from myodrive.devices.sensors.catalogue import SENSORS
from myodrive.errors import InputError
from myodrive.gestures import NONE
from myodrive.graph.preflight import Nodes
from myodrive.graph.remapping import MOTION, Remapping
from myodrive.graph.settings import declarations_of

_SUPERVISOR, _MOTORS = "safety_supervisor", "motor_driver"
# A parameter of any node, the values that draw a warning, and what follows from them.
_LAX: tuple[tuple[str, Callable[[Any], bool], str], ...] = (
    ("require_gesture", lambda on: not on, "the chair moves on any request, though the rider is at rest"),
    ("park_sequence", lambda names: names == (NONE,), "the rider cannot park by gesture"),
    ("max_hold_s", lambda s: s > 120, "a cramp or a stuck signal drives for that long"),
    ("max_hold_m", lambda m: m > 30, "a spasm drives that far"),
    ("max_clock_drift", lambda share: share > 0.001, "a backlog that grows by that share is never noticed"),
    ("max_tilt_rad", lambda rad: rad > 0.26, "the chair drives onto slopes that could tip it"),
    ("battery_low", lambda share: share < 0.05, "the power may fail under way"),
    ("idle_park_s", lambda s: s > 120, "a chair at rest stays awake for that long"),
    ("unfamiliar_park_s", lambda s: s > 10, "eating or talking leaves the chair awake for that long"),
    ("max_push_s", lambda s: s > 15, "a pinned sensor drives the wheels for that long"),
    ("command_timeout_s", lambda s: s > 0.2, "the motors run on for that long after the supervisor has died"),
    ("max_strangeness", lambda far: far > 4, "everyday activity passes for a gesture"),
    ("min_lead", lambda lead: lead < 1, "a doubtful guess moves the chair"),
    ("steady_s", lambda s: s < 0.5, "a moment of everyday activity can move the chair"),
    ("max_braking_mps2", lambda rate: rate < 0.75, "the chair needs more than twice the usual distance to stop"),
    ("max_jerk_mps3", lambda rate: rate < 4, "braking builds up slowly"),
    ("footprint_front_m", lambda m: m < 0.3, "the rider's feet may reach an obstacle before the chair stops"),
    ("footprint_width_m", lambda m: m < 0.4, "the chair may enter a gap that is too narrow for it"),
    ("assist_cap_mps", lambda speed: speed > 2, "the motors push well beyond walking speed"),
    ("max_rollback_nm", lambda nm: nm == 0, "nothing holds the chair against rolling back"),
    ("lsl_discovery", lambda reach: reach == "subnet", "a stream from any host on the network can steer"),
)
# A node, and a topic on which it tells the supervisor to stop.
_STOPS = (
    (_MOTORS, "estop"),
    ("console", "estop"),
    ("preprocessor", "emg/fault"),
    (_MOTORS, "motor/fault"),
    ("preprocessor", "emg/unproven"),
    ("blink_detector", "emg/fault"),
    ("blink_detector", "blink_stop"),
    ("gesture_classifier", "intent/unfamiliar"),
)
_EMPTIED_AT_BOOT = ("/tmp", "/run", "/dev/shm")


def mistakes(nodes: Nodes, task: str, remapping: Remapping, discovery: str) -> Iterator[str]:
    asker, request, commands = MOTION[task]
    if _MOTORS in nodes:
        if any(_values(nodes, "use_sim_time")):
            yield "use_sim_time would let a paused /clock pause the guards of real motors; add use_sim_time:=false"
        if "virtual_rider" in nodes:
            yield "the virtual rider would wake and drive real motors; add without:=virtual_rider"
        if asker in nodes and _SUPERVISOR not in nodes and discovery == "localhost":
            yield "nothing would guard the motors without safety_supervisor; take it out of 'without'"
    obeyed = {remapping.resolve(node, commands) for node in (_SUPERVISOR, *nodes.keys() & {_MOTORS, "simulator"})}
    if any(remapping.resolve(node, request) in obeyed for node in nodes.keys() & {asker, _SUPERVISOR}):
        yield f"remap joins {request} to {commands}, which goes around the supervisor; give each a name of its own"
    for node, topic in _STOPS:
        if {node, _SUPERVISOR} <= nodes.keys() and len({remapping.resolve(n, topic) for n in (node, _SUPERVISOR)}) > 1:
            yield f"remap keeps {node}'s {topic} from the supervisor; remap it for every node or for none"


def uses_starter(nodes: Nodes) -> bool:
    return is_starter(str(nodes.get("gesture_classifier", {}).get("profile", "")))


def check_starter(nodes: Nodes, rehearsed: bool) -> None:
    """Other people's gestures may move only what the supervisor can keep apart from any real base."""
    if _MOTORS in nodes or _SUPERVISOR not in nodes or not (rehearsed or "simulator" in nodes):
        raise InputError(
            "the starter profile is only for the simulator, and this graph could move a real chair; "
            "make the rider's own with myodrive record and myodrive calibrate"
        )


def risks(nodes: Nodes, remapping: Remapping, discovery: str) -> Iterator[str]:
    for name, is_lax, effect in _LAX:
        for value in filter(is_lax, _values(nodes, name)):
            shown = f"[{', '.join(value)}]" if isinstance(value, tuple) else str(value).lower()
            yield f"{name} is {shown}, so {effect}"
    sources = _values(nodes, "source")
    real = _MOTORS in nodes or (bool(sources & SENSORS.keys()) and "simulator" not in nodes)
    if real and any(_values(nodes, "use_sim_time")):
        yield "use_sim_time is set with a real sensor, so a paused /clock pauses every guard; keep it from a real base"
    if _MOTORS in nodes:
        if _values(nodes, "controller") != {"switches"}:  # Those chairs are programmed to be slow.
            for speed_mps in filter(lambda speed: speed < 1, _values(nodes, "full_power_speed_mps")):
                yield f"full_power_speed_mps is {speed_mps}, so a faster chair than that exceeds every speed limit"
        for source in sources - SENSORS.keys():
            yield f"source is {source}, so real motors follow a signal that no rider controls; lift the wheels"
        if "simulator" in nodes:
            yield "the simulator runs beside motor_driver, so the guards of real motors hear simulated sensors"
        if _SUPERVISOR not in nodes:
            yield "motor_driver starts without safety_supervisor, so it obeys whatever publishes its commands"
        elif _values(nodes, "stop_button_line") != {"none"} and not any(_values(nodes, "stop_button")):
            yield "stop_button_line is set but stop_button is not, so a silent button stops nothing; set both"
    for file in filter(None, _values(nodes, "estop_file")):
        if real and any(map(Path(os.path.realpath(os.path.expanduser(file))).is_relative_to, _EMPTIED_AT_BOOT)):
            yield f"estop_file is '{file}', so a reboot releases a latched stop; keep it in a folder that lasts"
    for name in ("estop", "park"):
        if _SUPERVISOR in nodes and remapping.moves(_SUPERVISOR, name):
            yield f"{name} is remapped to {remapping.resolve(_SUPERVISOR, name)}, so its usual name stops nothing"
    if discovery == "subnet":
        yield "discovery is subnet, so any host on the network can wake and drive the chair; see docs/two-hosts.md"


def _values(nodes: Nodes, name: str) -> set[Any]:
    """Return the values that a parameter has in the nodes that declare it."""
    return {
        values.get(name, declarations_of(node)[name].default)
        for node, values in nodes.items()
        if name in declarations_of(node)
    }
