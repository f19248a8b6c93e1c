"""Writes the ROS parameter file that a process is started with."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from myodrive.parameters import Value


def ros_parameters(values: Mapping[str, Value]) -> dict[str, Any]:
    """ROS cannot tell the type of an empty list, so that goes as a list of one empty name."""
    return {name: list(value or [""]) if isinstance(value, tuple) else value for name, value in values.items()}


def write_parameter_file(file: Path, nodes: Mapping[str, Mapping[str, Value]]) -> None:
    sections = {
        "/**" if len(nodes) == 1 else f"/**/{node}": {
            "ros__parameters": {"use_sim_time": False} | ros_parameters(values)
        }
        for node, values in nodes.items()
    }
    file.write_text(yaml.dump(sections, Dumper=_QuotingDumper), encoding="utf-8")


class _QuotingDumper(yaml.SafeDumper):
    """Quotes all text, so that ROS does not take "1" or "on" for another type."""

    def represent_text(self, text: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", text, style="'")


_QuotingDumper.add_representer(str, _QuotingDumper.represent_text)
