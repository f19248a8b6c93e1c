"""Start the graph of ROS nodes that a config describes. Ctrl-C ends it."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from myodrive.cli.options import accept_overrides
from myodrive.graph.config import Config, load_config, parse_overrides


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument("--record", metavar="BAG", help="write every topic to a new rosbag2 folder")
    parser.add_argument("--end-together", action="store_true", help="end when any node does, as a service needs")


def add_graph_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("config", metavar="CONFIG", help="a config that ships, such as sim, or a ROS parameter file")
    parser.add_argument("--profile", metavar="P", help="the rider's profile")
    parser.add_argument("--rider", metavar="NAME", help="take the profile and settings of this rider of the console")
    parser.add_argument(
        "--data", metavar="DIR", type=Path, help="the riders' folder (default: ~/.local/share/myodrive)"
    )
    accept_overrides(parser)


def config_and_overrides(arguments: Namespace) -> tuple[Config, dict[str, Any]]:
    """What is typed wins over the rider's settings, and those over the config."""
    config = load_config(arguments.config)
    if arguments.rider is not None:
        from myodrive.fitting.riders import Riders

        config.override(Riders(arguments.data).find(arguments.rider).overrides())
    flags = {name: getattr(arguments, name, None) for name in ("profile", "record")}
    overrides = parse_overrides(arguments.overrides) | {name: v for name, v in flags.items() if v is not None}
    config.override(overrides)
    return config, overrides


def run(arguments: Namespace) -> int:
    from myodrive.graph.description import describe_config
    from myodrive.graph.runner import require_ros, run_graph

    config, overrides = config_and_overrides(arguments)
    graph = describe_config(config, overrides.keys(), look=True)
    if not graph.ros_found:
        require_ros()
    try:
        return run_graph(graph, arguments.end_together)
    except KeyboardInterrupt:
        return 0
