"""Tells the nodes before a switch port what that chair does when a switch is closed."""

from myodrive.devices.motors.parameters import MotorParameters
from myodrive.errors import InputError
from myodrive.parameters import Value

_SPEEDS = {
    "max_speed_mps": "full_power_speed_mps",
    "max_reverse_mps": "full_reverse_mps",
    "max_turn_radps": "full_turn_radps",
}


def fit_to_switches(nodes: dict[str, dict[str, Value]]) -> None:
    """A limit below the chair's own speed cannot be kept, and one above it means nothing."""
    chair, supervisor, mapper = (
        MotorParameters.pick(nodes.get("motor_driver", {})),
        *(nodes.get(node, {}) for node in ("safety_supervisor", "motion_mapper")),
    )
    if chair.controller == "switches":
        if chair.full_reverse_mps > chair.full_power_speed_mps / 2:
            raise InputError("full_reverse_mps is over half of full_power_speed_mps; have a slower reverse programmed")
        for values in (supervisor, mapper):
            for limit, own in _SPEEDS.items():
                if float(str(values.get(limit, "inf"))) < getattr(chair, own):
                    raise InputError(
                        f"a switch drives at {own} {getattr(chair, own):g}, and {limit} is {values[limit]}; "
                        f"have the chair programmed slower and measure it again, or leave {limit} out"
                    )
                values[limit] = getattr(chair, own)
        supervisor["switched"] = True
    if supervisor.get("switched"):
        mapper |= {"min_speed_share": 1.0, "door_help": False}
