"""Turns a graph's description into a `ros2 launch` one, so that a launch file is one call."""

import atexit
import difflib
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from myodrive.errors import InputError
from myodrive.graph.config import load_config
from myodrive.graph.description import describe
from myodrive.graph.parameter_file import ros_parameters, write_parameter_file
from myodrive.graph.settings import NODES, GraphParameters, all_declarations, declarations_of
from myodrive.parameters import Value

_CONFIG = "config"


def launch_arguments(config: str) -> dict[str, str]:
    """Return each argument with its description. An empty value leaves the config's own in force."""
    declared = dict(GraphParameters.declarations())
    loaded = load_config(config)
    for node in (*loaded.core_nodes, "recorder", "black_box", "console", *loaded.sections):
        declared |= declarations_of(node)
    described = {name: f"{each.description} Give {each.allowed}." for name, each in declared.items()}
    return {_CONFIG: f"A config that ships, or the path of your own. By default, {config}."} | described


def overrides_among(configurations: Mapping[str, str]) -> dict[str, str]:
    """Pick ours out. A launch file that includes ours has arguments of its own, so only a near miss is an error."""
    ours = {name for name in configurations if name in all_declarations() or name.partition(".")[0] in NODES}
    for name in configurations.keys() - ours - {_CONFIG}:
        for close in difflib.get_close_matches(name, all_declarations(), n=1, cutoff=0.85):
            raise InputError(f"there is no launch argument '{name}'; did you mean '{close}'?")
    return {name: configurations[name] for name in ours if configurations[name] != ""}


def launch_description(config: str) -> Any:
    from launch.actions import DeclareLaunchArgument, OpaqueFunction

    from launch import LaunchDescription

    declared = [DeclareLaunchArgument(n, default_value="", description=d) for n, d in launch_arguments(config).items()]
    return LaunchDescription([*declared, OpaqueFunction(function=_node_actions, args=[config])])


def _node_actions(context: Any, config: str) -> list[Any]:
    from launch.actions import Shutdown
    from launch_ros.actions import Node
    from launch_ros.parameter_descriptions import ParameterValue

    given = context.launch_configurations
    graph = describe(given[_CONFIG] or config, overrides_among(given), look=True)
    graph.warn()

    def typed(value: Any) -> Any:
        return ParameterValue(value, value_type=str) if isinstance(value, str) else value

    def action(executable: str, leading: bool = False, **program: Any) -> Any:
        return Node(
            executable=executable,
            namespace=graph.namespace or None,
            ros_arguments=graph.ros_arguments or None,
            additional_env=graph.environment,
            output="screen",
            on_exit=Shutdown() if leading else None,
            **program,
        )

    def alone(name: str, values: dict[str, Value]) -> dict[str, Any]:
        parameters = [{key: typed(value) for key, value in ros_parameters(values).items()}] if values else None
        return {"name": name, "parameters": parameters}

    def process(executable: str, nodes: tuple[str, ...]) -> Any:
        program = alone(executable, graph.nodes[executable])
        if len(nodes) > 1:  # A name would rename them all, and a dictionary would give them all the same values.
            file = _scratch_file()
            write_parameter_file(file, {node: graph.nodes[node] for node in nodes})
            program = {"parameters": [str(file)], "arguments": graph.arguments_of(executable)}
        return action(executable, executable in graph.leading_nodes, package="myodrive", **program)

    return [
        *(process(executable, nodes) for executable, nodes in graph.processes.items()),
        *(action(str(c.executable), arguments=c.arguments, **alone(c.name, c.parameters)) for c in graph.companions),
    ]


def _scratch_file() -> Path:
    folder = tempfile.mkdtemp(prefix="myodrive-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder, "nodes.yaml")
