"""The one description of a graph, from which both the launch files and `myodrive run` start it."""

import re
import sys
from collections.abc import Mapping, Set
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from myodrive.errors import InputError, one_line, suggest
from myodrive.graph.companions import Companion, companions
from myodrive.graph.config import Config, load_config
from myodrive.graph.discovery import DISCOVERY_VARIABLE, discovery_environment
from myodrive.graph.preflight import prepare
from myodrive.graph.rehearsal import command_topics, is_rehearsal, looking, step_aside
from myodrive.graph.remapping import Remapping
from myodrive.graph.risks import check_starter, mistakes, risks, uses_starter
from myodrive.graph.settings import NODES, SHARING_NODES, GraphParameters, declarations_of
from myodrive.parameters import Value
from myodrive.tasks.settings import TaskParameters

# When one of these ends, the others have nothing left to do.
LEADING_NODES = ("emg_driver", "simulator", "virtual_rider")
# These nodes start only if their parameter is set.
SWITCHES = {
    "recorder": "record",
    "blink_detector": "blink_profile",
    "console": "console",
    "announcer": "sound",
    "black_box": "black_box",
}


@dataclass(frozen=True)
class Graph:
    nodes: dict[str, dict[str, Value]]  # Each node's executable, with the parameters that were set for it.
    namespace: str
    environment: dict[str, str]
    remaps: tuple[str, ...]
    companions: list[Companion]
    one_process: bool = False
    warnings: tuple[str, ...] = ()
    ros_found: bool = False  # Whether a look for listeners has shown that ROS is installed.

    @property
    def leading_nodes(self) -> tuple[str, ...]:
        """A rehearsal is also over when its supervisor has met an outsider."""
        guarded = self.nodes.get("safety_supervisor", {}).get("guarded_topics")
        return (*LEADING_NODES, "safety_supervisor") if guarded else LEADING_NODES

    def warn(self) -> None:
        for warning in self.warnings:
            print(one_line(f"myodrive: warning: {warning}"), file=sys.stderr)

    @property
    def processes(self) -> dict[str, tuple[str, ...]]:
        """Each process's executable, with the nodes that it runs. The first of them is its own."""
        shared = tuple(node for node in self.nodes if self.one_process and node in SHARING_NODES)
        alone = {node: (node,) for node in self.nodes if node not in shared}
        return ({shared[0]: shared} if shared else {}) | alone

    def arguments_of(self, executable: str) -> list[str]:
        others = self.processes[executable][1:]
        return ["--with", ",".join(others)] if others else []

    @property
    def ros_arguments(self) -> list[str]:
        return [word for rule in self.remaps for word in ("-r", rule)]


def describe(config_name: str, overrides: Mapping[str, Any], look: bool = False) -> Graph:
    """Return a graph that has been checked as far as it can be without starting it.

    With `look`, a demo or a replay takes a namespace of its own if a node from outside listens to its commands now.
    """
    config = load_config(config_name)
    config.override(overrides)
    return describe_config(config, overrides.keys(), look)


def describe_config(
    config: Config, typed: Set[str] = frozenset(), look: bool = False, replaces: Graph | None = None
) -> Graph:
    """`typed` are the names that the user has just set, each of which must reach some node.

    The graph that this one `replaces` may still be running, and its nodes are no outsiders.
    """
    settings = GraphParameters.pick(config.shared)
    if not re.fullmatch(r"/?([A-Za-z_]\w*(/[A-Za-z_]\w*)*/?)?", settings.namespace, re.ASCII):
        raise InputError(f"'{settings.namespace}' is no ROS namespace; use letters, digits and _, with a letter first")
    for rule in settings.remap:
        if not re.fullmatch(r"(\w+:)?[~/]?[A-Za-z/][\w/]*:=[~/]?[A-Za-z/][\w/]*", rule, re.ASCII):
            raise InputError(f"'{rule}' is no remapping rule; write from:=to or node:from:=to")
    nodes = {node: config.values_of(node) for node in _chosen_nodes(config, settings.without)}
    check_names_reach(typed, nodes.keys())
    if "emg_driver" in nodes:
        nodes["emg_driver"].setdefault(
            "wait_for", tuple(node for node in nodes if node not in ("emg_driver", "console"))
        )
    task = TaskParameters.pick(config.values_of("safety_supervisor")).task
    remapping = Remapping(settings.namespace.strip("/"), settings.remap)
    for mistake in mistakes(nodes, task, remapping, settings.discovery):
        raise InputError(mistake)
    environment = discovery_environment(settings.discovery) | {DISCOVERY_VARIABLE: settings.discovery}
    others = companions(settings, bool(config.shared.get("use_sim_time")))
    placed, starter = "namespace" in config.shared, uses_starter(nodes)
    guarded = starter or (is_rehearsal(nodes) and not placed)
    if starter:
        check_starter(nodes, is_rehearsal(nodes) and not placed)
    topics = command_topics(nodes, task, remapping)
    leaving = [*replaces.nodes] if replaces and not replaces.namespace else []
    with looking(topics, leaving, environment) if guarded and look and not placed else nullcontext() as ask:
        prepare(nodes)
        outsiders = ask() if ask else None
    warnings = list(risks(nodes, remapping, settings.discovery))
    if outsiders:
        remapping, words = step_aside(remapping, outsiders)
        warnings.append(words)
    if guarded and "safety_supervisor" in nodes:
        own = (*nodes, *(other.name for other in others))
        nodes["safety_supervisor"] |= {"guarded_topics": command_topics(nodes, task, remapping), "own_nodes": own}
    namespace, remaps = remapping
    return Graph(
        nodes, namespace, environment, remaps, others, settings.one_process, (*warnings,), outsiders is not None
    )


def check_names_reach(typed: Set[str], nodes: Set[str]) -> None:
    for name in typed - {*GraphParameters.declarations(), *SWITCHES.values()}:
        owners = [node for node in NODES if name in declarations_of(node)]
        if owners and nodes.isdisjoint(owners):
            raise InputError(f"'{name}' is a parameter of {owners[0]}, which this graph does not start; leave it out")


def _chosen_nodes(config: Config, without: tuple[str, ...]) -> list[str]:
    for node in without:
        if node not in NODES:
            raise InputError(f"'without' names '{node}', which is no node; {suggest(node, NODES)}")
    wanted = {*config.core_nodes, *config.sections} - SWITCHES.keys()
    wanted |= {node for node, switch in SWITCHES.items() if config.values_of(node).get(switch)}
    chosen = [node for node in NODES if node in wanted and node not in without]
    if not chosen:
        raise InputError("'without' leaves no node to start; name fewer")
    return chosen
