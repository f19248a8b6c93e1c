"""The push task of `myodrive decode`."""

from argparse import Namespace

from myodrive.decoding.push.parameters import PushParameters
from myodrive.decoding.push.profile import PushProfile
from myodrive.decoding.push.replay import PushReplay
from myodrive.errors import InputError
from myodrive.graph.config import Config, load_config, parse_overrides
from myodrive.parameters import check_values
from myodrive.signal.stream import Block


def push_parameters(arguments: Namespace) -> PushParameters:
    config = load_config(arguments.config) if arguments.config else Config()
    values = dict(config.shared)
    for section in config.sections.values():
        values |= section
    overrides = {key.rpartition(".")[2]: value for key, value in parse_overrides(arguments.overrides).items()}
    return PushParameters.pick(values | check_values(overrides, PushParameters.declarations(), "decoding pushes"))


class PushTable:
    columns: tuple[str, ...] = ("time", "assist")

    def __init__(self, profile: PushProfile, arguments: Namespace) -> None:
        if arguments.parked:
            raise InputError("--parked is for gesture profiles; leave it out with a push profile")
        self._replay = PushReplay(profile, push_parameters(arguments))

    def rows(self, block: Block) -> list[tuple[object, ...]]:
        return [(f"{made.time_s:.6f}", f"{made.assist:.4f}") for made in self._replay.process(block)]

    def warnings(self) -> list[str]:
        return self._replay.warnings()
