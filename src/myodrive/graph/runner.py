"""Starts a graph's nodes, each in its own process, where there is no `ros2 launch`."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from myodrive.errors import InputError
from myodrive.graph.description import LEADING_NODES, Graph, ros_parameters
from myodrive.parameters import Value
from myodrive.processes import Process, end_children, start_child

_POLL_S = 0.05


def ros_is_installed() -> bool:
    """Ask another process: rclpy may be there and yet not import, and only nodes should pay for it."""
    command = [sys.executable, "-c", "import rclpy.node, diagnostic_msgs.msg, nav_msgs.msg, std_srvs.srv"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def start_node(graph: Graph, node: str, folder: Path) -> Process:
    command = [sys.executable, "-m", "myodrive.nodes.entry", node]
    return _start(graph, command, graph.nodes[node], folder / f"{node}.yaml")


def _start(graph: Graph, command: list[str], values: dict[str, Value], file: Path) -> Process:
    # Quoted, so that ROS does not take the text "1" or "on" for another type.
    section = {"ros__parameters": {"use_sim_time": False} | ros_parameters(values)}
    file.write_text(yaml.dump({"/**": section}, Dumper=_QuotingDumper), encoding="utf-8")
    arguments = ["--ros-args", "--params-file", str(file), "-r", f"__ns:=/{graph.namespace}", *graph.ros_arguments]
    return start_child([*command, *arguments], os.environ | graph.environment)


def run_graph(graph: Graph, all_needed: bool = False) -> int:
    """Run until a leading node ends, or any does if `all_needed`. Return the exit code. Ctrl-C is passed on."""
    processes: dict[str, Process] = {}
    previous = {number: signal.signal(number, _interrupt) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    with tempfile.TemporaryDirectory(prefix="myodrive-") as folder:
        try:
            for node in graph.nodes:
                processes[node] = start_node(graph, node, Path(folder))
            for other in graph.companions:
                command, file = [str(other.executable), *other.arguments], Path(folder, f"{other.name}.yaml")
                processes[other.name] = _start(graph, command, other.parameters, file)
            return _watch({node: processes[node] for node in graph.nodes}, all_needed)
        finally:
            for number in previous:
                signal.signal(number, signal.SIG_IGN)
            # The supervisor goes first, while there is still a base to hear its last command.
            end_children(process for node, process in processes.items() if node == "safety_supervisor")
            end_children(processes.values())
            for number, handler in previous.items():
                signal.signal(number, handler)


def _watch(running: dict[str, Process], all_needed: bool) -> int:
    failed = False
    while running:
        time.sleep(_POLL_S)
        for node, process in list(running.items()):
            if (code := process.poll()) is None:
                continue
            del running[node]
            if code == InputError.exit_code:
                return code
            leading = all_needed or node in LEADING_NODES
            failed |= code != 0 or node not in LEADING_NODES
            if code < 0 or not leading:
                how = f"by {signal.Signals(-code).name}" if code < 0 else f"with code {code}"
                effect = "nothing more is recorded" if node == "recorder" else "the chair has stopped"
                print(f"myodrive: {node} has ended {how}, so {effect}", file=sys.stderr)
            if leading:
                return int(failed)
    return int(failed)


def _interrupt(number: int, frame: object) -> None:
    raise KeyboardInterrupt


class _QuotingDumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", text, style="'")


_QuotingDumper.add_representer(str, _QuotingDumper.represent_text)
