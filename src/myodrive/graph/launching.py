"""Turns a graph's description into a `ros2 launch` one, so that a launch file is one call."""

import difflib
from collections.abc import Mapping
from typing import Any

from myodrive.errors import InputError
from myodrive.graph.config import load_config
from myodrive.graph.description import LEADING_NODES, describe, ros_parameters
from myodrive.graph.settings import CORE_NODES, NODES, GraphParameters, all_declarations, declarations_of
from myodrive.parameters import Value

_CONFIG = "config"


def launch_arguments(config: str) -> dict[str, str]:
    """Return each argument with its description. An empty value leaves the config's own in force."""
    declared = dict(GraphParameters.declarations())
    for node in (*CORE_NODES, "recorder", *load_config(config).sections):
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
    graph = describe(given[_CONFIG] or config, overrides_among(given))

    def typed(value: Any) -> Any:
        return ParameterValue(value, value_type=str) if isinstance(value, str) else value

    def action(name: str, values: dict[str, Value], **program: Any) -> Any:
        return Node(
            name=name,
            namespace=graph.namespace or None,
            parameters=[{key: typed(value) for key, value in ros_parameters(values).items()}] if values else None,
            ros_arguments=graph.ros_arguments or None,
            additional_env=graph.environment,
            output="screen",
            on_exit=Shutdown() if name in LEADING_NODES else None,
            **program,
        )

    return [
        *(action(node, values, package="myodrive", executable=node) for node, values in graph.nodes.items()),
        *(action(c.name, c.parameters, executable=str(c.executable), arguments=c.arguments) for c in graph.companions),
    ]
