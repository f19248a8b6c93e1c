"""The settings of the blink stop."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter


@dataclass(frozen=True)
class BlinkParameters(Parameters):
    blink_profile: str = parameter("", "The rider's blink profile. The blink stop is on only if this is set.")
