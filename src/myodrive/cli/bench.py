"""Measure the graph's delay, processor time and memory on this machine, with synthetic signals. No chair moves."""

import json
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

from myodrive.errors import InputError
from myodrive.progress import Progress

_DEFAULT_S = 8.0
_SECONDS, _MINUTES = (1, 60), (0.1, 1440)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the figures as one JSON object")
    parser.add_argument("--console", action="store_true", help="measure with the console open on each graph")
    length = parser.add_mutually_exclusive_group()
    length.add_argument(
        "--seconds", type=float, default=_DEFAULT_S, help="for how long each graph is measured (default: %(default)g)"
    )
    length.add_argument("--soak", type=float, metavar="MINUTES", help="only watch memory, over this much signal")
    parser.add_argument("--fast", action="store_true", help="feed the soak as fast as the graph answers")
    parser.add_argument("--channels", type=int, choices=(8, 128), help="of the soak's signal (default: 8)")


def run(arguments: Namespace) -> int:
    _check(arguments)
    from myodrive.graph.runner import require_ros

    require_ros()
    from myodrive.bench.suite import measure_all, measure_soak
    from myodrive.bench.table import table

    with tempfile.TemporaryDirectory(prefix="myodrive-") as folder, Progress() as progress:
        if arguments.soak is None:
            figures = measure_all(Path(folder), arguments.seconds, arguments.console, progress)
        else:
            figures = measure_soak(Path(folder), arguments.soak, arguments.channels or 8, arguments.fast, progress)
    print(json.dumps(figures) if arguments.json else table(figures))
    return 0


def _check(arguments: Namespace) -> None:
    for flag, value, (low, high) in (("--seconds", arguments.seconds, _SECONDS), ("--soak", arguments.soak, _MINUTES)):
        if value is not None and not low <= value <= high:
            raise InputError(f"{flag} is {value:g}; give {low:g} to {high:g}")
    if arguments.soak is None and (arguments.fast or arguments.channels):
        raise InputError("--fast and --channels belong to a soak; add --soak MINUTES, or leave them out")
    if arguments.soak is not None and arguments.console:
        raise InputError("a soak runs without the console; leave out --console or --soak")
    if sys.platform != "linux":
        raise InputError("the bench reads processor time and memory from /proc; run it on Linux")
