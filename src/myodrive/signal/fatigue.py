"""Tracks a muscle's fatigue."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter


@dataclass(frozen=True)
class FatigueParameters(Parameters):
    compensate_fatigue: bool = parameter(True, "Whether effort is lowered as a tired muscle's amplitude rises.")
