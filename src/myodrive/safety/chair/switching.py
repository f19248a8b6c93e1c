"""A chair that is driven by switches: on each axis it goes at its full speed, or not at all."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter
from myodrive.safety.chair.velocity import SpeedLimits, Velocity


@dataclass(frozen=True)
class SwitchParameters(Parameters):
    switched: bool = parameter(
        False,
        "Whether the chair has only full speed or none. The speed limits and `max_braking_mps2` must then be the "
        "chair's own. A graph with `controller: switches` sets this itself.",
    )


def all_or_nothing(limits: SpeedLimits, request: Velocity) -> Velocity:
    """Half of full speed closes a switch."""
    forward, backward = request.linear >= limits.max_speed_mps / 2, request.linear <= -limits.reverse_mps / 2
    left, right = (way * request.angular >= limits.max_turn_radps / 2 for way in (1, -1))
    return Velocity(
        forward * limits.max_speed_mps - backward * limits.reverse_mps, (left - right) * limits.max_turn_radps
    )
