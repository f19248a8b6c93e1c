"""The limit on a push, which decoding a recording and the supervisor share."""

from dataclasses import dataclass

from myodrive.parameters import Parameters, parameter


@dataclass(frozen=True)
class PushParameters(Parameters):
    max_push_s: float = parameter(
        10.0,
        "The longest push. A pinned sensor looks like a hard push, so assist then ends and the chair parks.",
        "s",
        (0.5, 30),
    )
