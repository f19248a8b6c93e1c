"""Check a powered chair whose wheels are off the ground, and write its config. Exits with 1 if a check fails."""

import math
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from pathlib import Path

from myodrive.cli.options import accept_overrides
from myodrive.devices.motors.commissioning import Commissioning
from myodrive.devices.motors.driver import STEP_S
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.errors import InputError, MyodriveError
from myodrive.files import atomic_write, check_output
from myodrive.graph.config import load_config, parse_overrides
from myodrive.graph.switched import fit_to_switches
from myodrive.tasks.settings import BaseParameters

_MOST_TURNS = 200


class Terminal:
    def say(self, words: str) -> None:
        print(words, flush=True)

    def choose(self, question: str, answers: Sequence[str]) -> str:
        while True:
            typed = self._ask(f"{question} [{' / '.join(answers)}]").casefold()
            if typed and len(meant := [answer for answer in answers if answer.startswith(typed)]) == 1:
                return meant[0]
            if typed in ("n", "no") and len(answers) == 1:
                raise MyodriveError("the checks were given up, so nothing is written")

    def count(self, question: str) -> float | None:
        while typed := self._ask(f"{question} [such as 2.5, or nothing to skip]"):
            try:
                turns = float(typed.replace(",", "."))
            except ValueError:
                turns = math.nan
            if 0 < turns <= _MOST_TURNS:
                return turns
        return None

    def next_step_s(self) -> float:
        time.sleep(STEP_S)
        return time.monotonic()

    def _ask(self, question: str) -> str:
        try:
            return input(f"{question} ").strip()
        except EOFError:
            raise InputError("the checks need someone to answer; run this in a terminal") from None


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("config", metavar="CONFIG", help="whill, switches, gamepad, wheelchair, odrive, or your own")
    parser.add_argument("--out", metavar="FILE", type=Path, required=True, help="the new config to write")
    accept_overrides(parser)


def run(arguments: Namespace) -> int:
    check_output(arguments.out)
    if arguments.out.exists():
        raise InputError(f"'{arguments.out}' already exists; choose a new name")
    config, operator = load_config(arguments.config), Terminal()
    config.override(parse_overrides(arguments.overrides))
    values = config.values_of("motor_driver")
    chair = MotorParameters.pick(values)
    if chair.motor_mode != "drive":
        raise InputError("these checks are for a powered chair; leave motor_mode out")
    checks = Commissioning(chair, BaseParameters.pick(values).command_timeout_s, operator)
    operator.choose("Is the chair empty, and firmly on blocks with its driven wheels off the ground?", ("yes",))
    checks.run()
    config.sections.setdefault("motor_driver", {}).update(checks.found)
    if chair.stop_button_line != "none":
        config.override({"stop_button": True})
    notes = [
        *(f"Confirmed: {what}." for what in checks.confirmed),
        *(f"Not confirmed: {what}." for what in checks.unconfirmed),
    ]
    try:
        fit_to_switches(
            {node: config.values_of(node) for node in ("motor_driver", "safety_supervisor", "motion_mapper")}
        )
    except InputError as error:
        notes.append(f"It will not start yet: {error}.")
    with atomic_write(arguments.out) as scratch:
        scratch.write_text("".join(f"# {note}\n" for note in notes) + config.to_yaml(), encoding="utf-8")
    print(*notes, f"Wrote {arguments.out}. Plug the cable in again.", sep="\n")
    return 0
