"""Drive a course in closed loop: a virtual rider picks gestures, and only their EMG reaches the chair."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from myodrive.cli.options import accept_overrides, add_json_flag
from myodrive.cli.tasks import task_module
from myodrive.simulation.engines.simulator import SimulatorParameters
from myodrive.tasks.settings import TASK_NODES

_PICTURE = Path("myodrive-demo.png")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--task", choices=TASK_NODES, default="gesture", help="push: power assist; joint: exoskeleton")
    parser.add_argument("--profile", metavar="P", help="the rider's profile")
    parser.add_argument("--rider", metavar="REC", help="a recording to take the rider's EMG from")
    parser.add_argument("--sim", choices=SimulatorParameters.declarations()["simulator"].choices, help="the simulator")
    parser.add_argument("--course", metavar="NAME", help="default, skills, flat, corridor, ramp, or a file of your own")
    parser.add_argument("--direct", action="store_true", help="step the stages in one process, as fast as it can")
    parser.add_argument(
        "--joystick", action="store_true", default=None, help="drive with a joystick, as a baseline; it is direct"
    )
    parser.add_argument("--picture", type=Path, metavar="PNG", help=f"where to draw the path (default: {_PICTURE})")
    parser.add_argument("--animation", type=Path, metavar="GIF", help="also render the drive, five times as fast")
    add_json_flag(parser)
    parser.add_argument("--record", metavar="BAG", help="write every topic to a new rosbag2 folder")
    accept_overrides(parser)


def run(arguments: Namespace) -> int:
    arguments.direct |= bool(arguments.joystick)
    return int(task_module("demo", arguments.task).run(arguments, arguments.picture or _PICTURE))
