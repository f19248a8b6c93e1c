"""`demo --task push`: a virtual rider pushes a manual chair on the flat and up a ramp, with and without assist."""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from myodrive.cli.demo.parts import demo_values, draw
from myodrive.cli.options import print_json
from myodrive.control.assist import AssistParameters
from myodrive.devices.sources import SourceParameters
from myodrive.errors import InputError
from myodrive.evaluation.push_plot import save_push_picture
from myodrive.progress import Progress
from myodrive.safety.assist.supervisor import AssistLimits
from myodrive.simulation.rigs.assisted_chair import AssistSettings
from myodrive.simulation.rigs.push_ride import Ride, ride

_COURSES = {"flat": "push_flat", "ramp": "push_ramp"}
_GESTURE_FLAGS = ("profile", "rider", "course", "animation", "record", "joystick")


def run(arguments: Namespace, picture: Path) -> int:
    for flag in _GESTURE_FLAGS:
        if getattr(arguments, flag) is not None:
            raise InputError(f"--task push has its own rider and courses, and only draws a picture; leave out --{flag}")
    declared = AssistParameters.declarations() | AssistLimits.declarations()
    values, world = demo_values(arguments, declared, "the push demo")
    settings = AssistSettings(AssistParameters.pick(values), AssistLimits.pick(values))
    seed, rides = SourceParameters.pick(values).seed, {}
    with Progress() as progress:
        for number, (name, course) in enumerate(_COURSES.items()):
            progress.show(f"riding the {name}", number / len(_COURSES))
            place = replace(world, course=course)
            rides[name] = ride(place, settings, False, seed), ride(place, settings, True, seed)

    courses = {name: _compare(*pair) for name, pair in rides.items()}
    every = [each for pair in rides.values() for each in pair]
    completed = all(each.completed for each in every)
    titled = {_summary(name, courses[name]): pair for name, pair in rides.items()}
    draw(partial(save_push_picture, titled), picture, "The rides are")
    if arguments.json:
        result = {"transport": "direct", "simulator": world.simulator, "completed": completed}
        print_json(result | {"collisions": sum(each.collisions for each in every), "courses": courses})
    else:
        print(*(f"{_summary(name, figures)}." for name, figures in courses.items()), sep="\n")
        print(f"{'Completed' if completed else 'Did not complete'} the four rides ({world.simulator}, direct).")
    return 0 if completed else 1


def _compare(alone: Ride, assisted: Ride) -> dict[str, Any]:
    figures: dict[str, Any] = {
        name: {"speed_mps": round(each.mean_speed_mps, 3), "rider_work_j": round(each.rider_work_j, 1)}
        for name, each in (("unassisted", alone), ("assisted", assisted))
    }
    saved = 1 - assisted.rider_work_j / alone.rider_work_j
    return figures | {"work_saved": round(saved, 3), "longest_overrun_s": assisted.longest_overrun_s}


def _summary(name: str, figures: dict[str, Any]) -> str:
    alone, assisted = (
        "{rider_work_j:.0f} J at {speed_mps:.2f} m/s".format(**figures[way]) for way in ("unassisted", "assisted")
    )
    return f"{name.title()}: {alone} alone, {assisted} assisted"
