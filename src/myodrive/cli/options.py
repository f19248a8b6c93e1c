"""The flags that several commands share."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from myodrive.errors import InputError, one_line
from myodrive.graph.config import Config, load_config, parse_overrides
from myodrive.graph.settings import declarations_of
from myodrive.recordings.opened import ReadOptions
from myodrive.signal.stream import MAX_RATE_HZ, MIN_RATE_HZ, SIGNALS

if TYPE_CHECKING:
    from myodrive.tasks.gesture.replay import PipelineParameters

_STAGE_NODES = ("gesture_classifier", "motion_mapper", "safety_supervisor")


def number_within(low: float, high: float) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not low <= float(text) <= high:
            raise ArgumentTypeError(f"{text} is not from {low:g} to {high:g}")
        return float(text)

    return number


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("where a file does not say, or says wrongly")
    group.add_argument("--rate", type=number_within(MIN_RATE_HZ, MAX_RATE_HZ), metavar="HZ", help="the sample rate")
    group.add_argument("--channels", metavar="A,B", help="the signal's columns, by name or by number from 1")
    group.add_argument("--label", metavar="COLUMN", help="the column of labels, or their topic in a bag")
    group.add_argument("--cues", metavar="FILE", help="take the labels from a table of start, end or duration, label")
    group.add_argument("--angle", metavar="COLUMN", help="the column of a joint's angle")
    group.add_argument("--signal", choices=SIGNALS, help="the kind of signal")
    group.add_argument("--topic", help="the EMG's topic in a bag")


def read_options(arguments: Namespace) -> ReadOptions:
    channels = tuple(name.strip() for name in (arguments.channels or "").split(",") if name.strip())
    return ReadOptions(
        arguments.rate, channels, arguments.label, arguments.signal, arguments.topic, arguments.angle, arguments.cues
    )


def accept_overrides(parser: ArgumentParser) -> None:
    parser.add_argument("overrides", nargs="*", type=_stray_word, metavar="name:=value", help="sets a parameter")


def add_stage_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--config", help="take the stages' parameters from a config; name:=value sets one")
    parser.set_defaults(overrides=[])


def check_overrides(arguments: Namespace) -> None:
    """Catch a misspelt name or a bad value before a profile tells which stages there are."""
    Config().override(parse_overrides(arguments.overrides))


def stage_parameters(arguments: Namespace) -> "PipelineParameters":
    config = load_config(arguments.config) if arguments.config else Config()
    overrides = parse_overrides(arguments.overrides)
    config.override(overrides)
    for key in overrides:
        if not any(key.rpartition(".")[2] in declarations_of(node) for node in _STAGE_NODES):
            raise InputError(f"parameter '{key}' has no effect on a recording; leave it out")
    return pipeline_parameters({node: config.values_of(node) for node in _STAGE_NODES})


def pipeline_parameters(nodes: dict[str, dict[str, Any]]) -> "PipelineParameters":
    """Give each stage what its node would be given."""
    from myodrive.tasks.gesture.replay import PipelineParameters

    classifier, mapper, supervisor = (nodes.get(node, {}) for node in _STAGE_NODES)
    default = PipelineParameters()
    return PipelineParameters(
        default.decision.pick(classifier),
        default.mapping.pick(mapper),
        default.speeds.pick(mapper),
        default.supervisor.pick(supervisor),
        default.fatigue.pick(classifier),
        bool(mapper.get("door_help", default.door_help)),
    )


def add_json_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, allow_nan=False))


def warn(source: object, warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(one_line(f"myodrive: warning: '{source}': {warning}"), file=sys.stderr)


def _stray_word(word: str) -> str:
    raise ArgumentTypeError(f"'{word}' is not written as name:=value")
