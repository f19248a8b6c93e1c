"""`demo`: a virtual rider drives a powered chair along a course."""

import json
import os
import sys
import tempfile
from argparse import Namespace
from contextlib import closing
from ctypes.util import find_library
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from myodrive.cli.demo.parts import draw
from myodrive.cli.options import pipeline_parameters, print_json
from myodrive.errors import InputError, MyodriveError
from myodrive.files import check_output
from myodrive.graph.config import parse_overrides
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.simulator import SimulatorParameters
from myodrive.simulation.rigs.referee import Drive, Referee

if TYPE_CHECKING:
    from myodrive.graph.description import Graph


def run(arguments: Namespace, picture: Path) -> int:
    from myodrive.graph.description import describe
    from myodrive.graph.runner import ros_is_installed

    if arguments.animation and not os.environ.get("DISPLAY") and find_library("OSMesa"):
        os.environ.setdefault("MUJOCO_GL", "osmesa")  # MuJoCo reads it when it is first imported.
    for output in filter(None, (arguments.picture, arguments.animation)):
        check_output(output, filter(None, (arguments.profile, arguments.rider)))
    graph = describe("sim", _overrides(arguments), look=not arguments.direct)
    settings = SimulatorParameters.pick(graph.nodes["simulator"])
    direct = arguments.direct or not (graph.ros_found or ros_is_installed())
    if direct and "recorder" in graph.nodes:
        raise InputError("--record needs the ROS graph; leave out --direct, or install myodrive with its [ros] extra")
    if direct and not arguments.direct:
        print("rclpy does not import here, so the same stages are stepped in one process.", file=sys.stderr)
    drive = _drive_directly(graph, arguments.joystick) if direct else _drive_over_ros(graph)
    if isinstance(drive, int):
        return drive

    course = load_course(settings.course)
    result = {
        "transport": "direct" if direct else "ros2",
        "simulator": settings.simulator,
        "course": course.name,
        "completed": drive.completed,
        "time_s": drive.time_s,
        "collisions": len(drive.collisions),
        "effort_s": drive.effort_s,
        "needless_stops": drive.needless_stops,
    }
    verdict = "Completed" if drive.completed else "Did not complete"
    summary = f"{verdict} the {course.name} course in {drive.time_s:.1f} s with {len(drive.collisions)} collisions"
    _draw(settings.course, drive, summary, picture)
    if arguments.animation:
        from myodrive.simulation.rigs.animation import save_animation

        save_animation(course, drive, arguments.animation)
    if arguments.json:
        print_json(result)
    else:
        print(f"{summary} ({settings.simulator}, {result['transport']}).")
    return 0 if drive.completed else 1


def _overrides(arguments: Namespace) -> dict[str, Any]:
    if arguments.rider is not None and arguments.profile is None:
        raise InputError("--rider needs that rider's profile; make one with myodrive calibrate, and give --profile")
    flags = {
        "profile": arguments.profile,
        "record": arguments.record,
        "simulator": arguments.sim,
        "course": arguments.course,
    }
    flags |= {"source": "stretches", "recording": arguments.rider} if arguments.rider is not None else {}
    overrides = parse_overrides(arguments.overrides) | {name: v for name, v in flags.items() if v is not None}
    if "without" in overrides:
        raise InputError("the demo needs all of its nodes; use myodrive run sim to leave some out")
    return overrides


def _drive_directly(graph: "Graph", joystick: bool) -> Drive:
    from myodrive.decoding.gesture.profile import load_profile
    from myodrive.devices.sources import SourceParameters, open_player
    from myodrive.graph.preflight import rider_for
    from myodrive.simulation.riders.joystick import JoystickRider
    from myodrive.simulation.rigs.direct import drive_directly
    from myodrive.tasks.gesture.replay import Pipeline

    graph.warn()
    settings = SimulatorParameters.pick(graph.nodes["simulator"])
    course, profile = load_course(settings.course), load_profile(str(graph.nodes["gesture_classifier"]["profile"]))
    parameters = pipeline_parameters(graph.nodes)
    gesturing = rider_for(graph.nodes["virtual_rider"], profile.classes)
    rider = JoystickRider(course, parameters.supervisor) if joystick else gesturing
    muscles = open_player(SourceParameters.pick(graph.nodes["emg_driver"]))
    pipeline = Pipeline(profile, parameters)
    with closing(open_simulator(settings, course)) as simulator:
        return drive_directly(simulator, rider, muscles, pipeline, Referee(course))


def _drive_over_ros(graph: "Graph") -> Drive | int:
    """Return the exit code instead, where a node has refused its input and said why."""
    from myodrive.graph.runner import run_graph

    with tempfile.TemporaryDirectory(prefix="myodrive-") as folder:
        result = Path(folder) / "drive.json"
        graph.nodes["virtual_rider"]["result_file"] = str(result)
        graph.nodes["safety_supervisor"].setdefault("estop_file", str(Path(folder) / "estop"))
        print(f"Starting {', '.join(graph.nodes)}.", file=sys.stderr)
        if (code := run_graph(graph, all_needed=True)) == InputError.exit_code:
            return code
        if not result.exists():
            raise MyodriveError("a node ended before the drive began; see its message above")
        return Drive(**json.loads(result.read_text()))


def _draw(course: str, drive: Drive, title: str, path: Path) -> None:
    from myodrive.evaluation.path_plot import save_path_picture

    draw(partial(save_path_picture, load_course(course), drive, title), path, "The path is")
