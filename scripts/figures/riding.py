"""Ride a course in closed loop with every `armband` person's EMG, and every `sessions` person's from another day.

DATA and WEIGHTS are as for `gestures.py`. The rows are those of `docs/riding.md`. It takes about 15 minutes.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from gestures import calibrated, leave_out, read
from matplotlib.figure import Figure

from myodrive.control.mapping import MappingParameters
from myodrive.devices.player import MusclePlayer
from myodrive.devices.stretches import RecordedMuscles
from myodrive.safety.supervisor import SupervisorParameters
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.simulator import SimulatorParameters
from myodrive.simulation.riders.driver import VirtualRider
from myodrive.simulation.riders.joystick import JoystickRider
from myodrive.simulation.rigs.direct import drive_directly
from myodrive.simulation.rigs.referee import Drive, Referee
from myodrive.tasks.gesture.replay import Pipeline, PipelineParameters

SETTINGS = {
    "aids off": {"bends": False, "door_help": False},
    "defaults": {},
    "normal speed": {"faster_sequence": ("none",)},
    "cruise": {"cruise": True, "stop_button": True},
}
RIDES = {
    "skills": ("aids off", "normal speed", "defaults"),
    "flat": ("aids off", "defaults"),
    "corridor": ("defaults", "cruise"),
}


class DeafRider(VirtualRider):
    def look(self, view):
        return super().look(replace(view, sequence_step=None, speed_mode=""))


def ride(name: str, setting: str, weights: Path, person: Path, seed: int = 0) -> Drive:
    leave_out(person, weights)
    course, values = load_course(name), SETTINGS.get(setting, {}) | {"lidar": True}
    mapping, supervisor, helped = (
        MappingParameters.pick(values),
        SupervisorParameters.pick(values),
        "door_help" not in values,
    )
    profile = calibrated((person / "first.csv.gz",), ())
    if setting == "joystick":
        rider = JoystickRider(course, supervisor)
    else:
        rider = (VirtualRider if helped else DeafRider)(course, profile.classes, mapping, supervisor, helped)
    pipeline = Pipeline(profile, PipelineParameters(mapping=mapping, supervisor=supervisor, door_help=helped))
    muscles = MusclePlayer(RecordedMuscles(read(person / "later1.csv.gz"), seed))
    return drive_directly(open_simulator(SimulatorParameters(), course), rider, muscles, pipeline, Referee(course))


def row(drives: dict[Path, Drive], joystick_s: float) -> str:
    """A rider who does not finish counts as the slowest."""
    time_s = np.median([drive.time_s if drive.completed else np.inf for drive in drives.values()])
    effort_s, stops = np.median([(drive.effort_s, drive.needless_stops) for drive in drives.values()], axis=0)
    finished, collisions = np.sum([(drive.completed, len(drive.collisions)) for drive in drives.values()], axis=0)
    failed = " ".join(f"{person.parent.name}/{person.name}" for person, drive in drives.items() if not drive.completed)
    cells = f"{time_s:.0f} | {time_s / joystick_s:.2f} | {effort_s:.0f} | {stops:.0f} | {collisions}"
    return f"{finished} of {len(drives)} | {cells} | {failed}"


def draw(results: dict[str, dict[str, list[Drive]]], path: Path) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained")
    for axes, (name, settings) in zip(figure.subplots(1, len(results), squeeze=False)[0], results.items(), strict=True):
        axes.axhline(settings.pop("joystick")[0].time_s, color="0.3", linestyle="--", label="joystick")
        for column, drives in enumerate(settings.values()):
            places = column + np.linspace(-0.25, 0.25, len(drives))
            for completed, mark, label in ((True, "C0o", "finished"), (False, "C3x", "out of time")):
                rows = [(x, each.time_s) for x, each in zip(places, drives, strict=True) if each.completed == completed]
                axes.plot(*np.reshape(rows, (-1, 2)).T, mark, markersize=4, label=None if column else label)
        axes.set(title=name, xticks=range(len(settings)), xticklabels=[*settings], ylim=(0, None), ylabel="seconds")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncol=3, frameon=False)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("weights", type=Path, metavar="WEIGHTS")
    parser.add_argument("courses", nargs="*", metavar="COURSE", help=", ".join(RIDES))
    parser.add_argument("--picture", type=Path, metavar="PNG", help="also draw each rider's time")
    arguments = parser.parse_args()
    people = [person for folder in ("armband", "sessions") for person in sorted((arguments.data / folder).glob("p*"))]
    results: dict[str, dict[str, list[Drive]]] = {}
    with ProcessPoolExecutor(2) as pool:
        for name in arguments.courses or RIDES:
            found = results[name] = {}
            for setting in ("joystick", *RIDES[name]):
                riders = people[:1] if setting == "joystick" else people
                found[setting] = [*pool.map(partial(ride, name, setting, arguments.weights), riders)]
                cells = row(dict(zip(riders, found[setting], strict=True)), found["joystick"][0].time_s)
                print(f"| `{name}` | {setting} | {cells} |", flush=True)
    if arguments.picture:
        draw(results, arguments.picture)


if __name__ == "__main__":
    main()
