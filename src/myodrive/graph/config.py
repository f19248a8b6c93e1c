"""Reads a standard ROS parameter file, and the `name:=value` words that override it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from myodrive.errors import InputError, suggest
from myodrive.graph.settings import NODES, all_declarations, declarations_of
from myodrive.parameters import Value, check_values
from myodrive.resources import find_yaml
from myodrive.tasks.settings import TASK_NODES, TaskParameters
from myodrive.text import read_yaml

_SECTION_KEY = "ros__parameters"


@dataclass
class Config:
    shared: dict[str, Value] = field(default_factory=dict)  # For every node that declares the name.
    sections: dict[str, dict[str, Value]] = field(default_factory=dict)

    def values_of(self, node: str) -> dict[str, Value]:
        shared = {name: value for name, value in self.shared.items() if name in declarations_of(node)}
        return shared | self.sections.get(node, {})

    @property
    def core_nodes(self) -> tuple[str, ...]:
        """The nodes that start whether or not they have a section."""
        return TASK_NODES[TaskParameters.pick(self.values_of("safety_supervisor")).task]

    def override(self, overrides: Mapping[str, Any]) -> None:
        """A plain name sets every node's parameter, and `node.name` sets one node's."""
        for key, given in sorted(overrides.items(), key=lambda item: "." in item[0]):
            node, _, name = key.rpartition(".")
            if node:
                self.sections.setdefault(_known_node(node), {}).update(_checked({name: given}, node))
                continue
            self.shared.update(_checked({name: given}, ""))
            for section in self.sections.values():
                section.pop(name, None)

    def to_yaml(self) -> str:
        sections = {"/**": self.shared} | {f"/**/{node}": values for node, values in self.sections.items()}
        content = {name: {_SECTION_KEY: plain(values)} for name, values in sections.items()}
        return yaml.safe_dump(content, allow_unicode=True, sort_keys=False)


def plain(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: list(value) if isinstance(value, tuple) else value for key, value in values.items()}


def load_config(name: str) -> Config:
    """Return a config that ships, or the one in a user's file."""
    path = find_yaml(name, "config", "config")
    content, config = read_yaml(path), Config()
    try:
        for key, section in content.items():
            node = str(key).rpartition("/")[2]
            values = _section_values(str(key), section)
            if node in ("**", "*"):
                config.shared.update(_beside(path, _checked(values, "")))
            else:
                config.sections.setdefault(_known_node(node), {}).update(_beside(path, _checked(values, node)))
    except InputError as error:
        raise InputError(f"config '{path}': {error}") from None
    return config


def parse_overrides(words: Sequence[str]) -> dict[str, str]:
    for word in words:
        if ":=" not in word:
            raise InputError(f"'{word}' is not an argument that this command takes; set a parameter as name:=value")
    return {name.strip(): value for name, _, value in (word.partition(":=") for word in words)}


def _section_values(key: str, section: Any) -> dict[str, Any]:
    if section is None:
        return {}
    if not isinstance(section, dict) or list(section) != [_SECTION_KEY]:
        raise InputError(f"'{key}' must be a node with its parameters under '{_SECTION_KEY}:'; see config/sim.yaml")
    if not isinstance(section[_SECTION_KEY] or {}, dict):
        raise InputError(f"the parameters of '{key}' must be 'name: value' lines, with a space after the colon")
    return section[_SECTION_KEY] or {}


def _known_node(node: str) -> str:
    if node not in NODES:
        raise InputError(f"there is no node '{node}'; {suggest(node, NODES)}")
    return node


def _checked(values: Mapping[str, Any], node: str) -> dict[str, Value]:
    return check_values(values, declarations_of(node) if node else all_declarations(), node or "myodrive")


def _beside(config: Path, values: dict[str, Value]) -> dict[str, Value]:
    """Let a config name the files that lie next to it, wherever it is started from."""
    for name in values.keys() & {"profile", "blink_profile", "recording", "course"}:
        lies_at = os.path.isfile if name == "profile" else os.path.exists  # A folder must not hide `starter`.
        if values[name] and lies_at(config.parent / str(values[name])):
            values[name] = str((config.parent / str(values[name])).absolute())
    return values
