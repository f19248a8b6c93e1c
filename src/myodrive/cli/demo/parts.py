"""What the demos share."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from myodrive.devices.sources import SourceParameters
from myodrive.errors import InputError
from myodrive.files import check_output
from myodrive.graph.config import parse_overrides
from myodrive.parameters import Declaration, Value, check_values
from myodrive.simulation.engines.simulator import SimulatorParameters


def demo_values(
    arguments: Namespace, declared: dict[str, Declaration], owner: str
) -> tuple[dict[str, Value], SimulatorParameters]:
    """For a demo that starts no graph: return its checked `name:=value` words, and the simulator's settings."""
    if arguments.picture:
        check_output(arguments.picture, filter(None, (arguments.profile, arguments.rider)))
    known = SourceParameters.declarations() | SimulatorParameters.declarations()
    common = {name: known[name] for name in ("seed", "gui", "gazebo_version")}
    values = check_values(parse_overrides(arguments.overrides), declared | common, owner)
    return values, SimulatorParameters.pick(values | ({"simulator": arguments.sim} if arguments.sim else {}))


def draw(save: Callable[[Path], None], path: Path, subject: str) -> None:
    try:
        save(path)
        print(f"{subject} drawn in {path}.", file=sys.stderr)
    except InputError as error:  # The result is worth more than its picture.
        print(f"myodrive: warning: {error}", file=sys.stderr)
