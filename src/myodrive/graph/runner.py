"""Starts a graph's processes where there is no `ros2 launch`."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Container
from pathlib import Path
from typing import IO, Any

from myodrive.errors import InputError
from myodrive.graph.companions import Companion
from myodrive.graph.description import LEADING_NODES, Graph
from myodrive.graph.parameter_file import write_parameter_file
from myodrive.parameters import Value
from myodrive.processes import Process, end_children, start_child

_POLL_S = 0.05
_EFFECTS = {
    "recorder": "nothing more is recorded",
    "black_box": "no stop is recorded",
    "console": "its stop button no longer works",
}


def ros_is_installed() -> bool:
    """Ask another process: rclpy may be there and yet not import, and only nodes should pay for it."""
    command = [sys.executable, "-c", "import rclpy.node, diagnostic_msgs.msg, nav_msgs.msg, std_srvs.srv"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def require_ros() -> None:
    if not ros_is_installed():
        raise InputError(
            "rclpy does not import; source your ROS 2 setup file, or install myodrive with its [ros] extra"
        )


def start_node(graph: Graph, node: str, folder: Path, output: IO[Any] | None = None) -> Process:
    """Start one of `graph.processes`."""
    command = [sys.executable, "-m", "myodrive.nodes", node, *graph.arguments_of(node)]
    nodes = {name: graph.nodes[name] for name in graph.processes[node]}
    return _start(graph, command, nodes, folder / f"{node}.yaml", output)


def start_companion(graph: Graph, other: Companion, folder: Path) -> Process:
    command = [str(other.executable), *other.arguments]
    return _start(graph, command, {other.name: other.parameters}, folder / f"{other.name}.yaml")


def end_graph(graph: Graph, processes: dict[str, Process]) -> None:
    supervising = [name for name, nodes in graph.processes.items() if "safety_supervisor" in nodes]
    # The supervisor goes first, while there is still a base to hear its last command.
    end_children(process for node, process in processes.items() if node in supervising)
    end_children(processes.values())


def _start(
    graph: Graph, command: list[str], nodes: dict[str, dict[str, Value]], file: Path, output: IO[Any] | None = None
) -> Process:
    write_parameter_file(file, nodes)
    arguments = ["--ros-args", "--params-file", str(file), "-r", f"__ns:=/{graph.namespace}", *graph.ros_arguments]
    return start_child([*command, *arguments], os.environ | graph.environment, output)


def run_graph(graph: Graph, all_needed: bool = False) -> int:
    """Run until a leading node ends, or any does if `all_needed`. Return the exit code. Ctrl-C is passed on."""
    graph.warn()
    processes: dict[str, Process] = {}
    previous = {number: signal.signal(number, _interrupt) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    with tempfile.TemporaryDirectory(prefix="myodrive-") as folder:
        try:
            for node in graph.processes:
                processes[node] = start_node(graph, node, Path(folder))
            for other in graph.companions:
                processes[other.name] = start_companion(graph, other, Path(folder))
            return _watch(
                {node: processes[node] for node in graph.processes}, graph.nodes if all_needed else graph.leading_nodes
            )
        finally:
            for number in previous:
                signal.signal(number, signal.SIG_IGN)
            end_graph(graph, processes)
            for number, handler in previous.items():
                signal.signal(number, handler)


def _watch(running: dict[str, Process], leaders: Container[str]) -> int:
    failed = False
    while running:
        time.sleep(_POLL_S)
        for node, process in list(running.items()):
            if (code := process.poll()) is None:
                continue
            del running[node]
            if code == InputError.exit_code:
                return code
            leading = node in leaders
            failed |= code != 0 or node not in LEADING_NODES
            if code < 0 or not leading:
                how = f"by {signal.Signals(-code).name}" if code < 0 else f"with code {code}"
                effect = "the chair has stopped" if leading else _EFFECTS.get(node, "the chair has stopped")
                print(f"myodrive: {node} has ended {how}, so {effect}", file=sys.stderr)
            if leading:
                return int(failed)
    return int(failed)


def _interrupt(number: int, frame: object) -> None:
    raise KeyboardInterrupt
