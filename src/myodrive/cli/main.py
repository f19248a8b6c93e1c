"""The `myodrive` command. It imports only the command that is asked for, so that help is quick."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from myodrive.errors import InputError, MyodriveError, one_line, suggest

COMMANDS = {
    "demo": "drive a course in simulation, with synthetic or recorded EMG",
    "console": "fit a rider and drive, from a page in the browser",
    "run": "start a graph of ROS nodes from a config",
    "record": "lead a rider through a protocol, and save the labelled recording",
    "inspect": "show what a recording holds",
    "calibrate": "make a rider's profile from labelled recordings",
    "tune": "search for a network's best settings",
    "decode": "write the decisions that a profile makes on a recording",
    "evaluate": "score a profile on labelled recordings",
    "convert": "turn a recording into a bag, or anything that is read into CSV",
    "devices": "list the sensors and controllers that are attached",
    "commission": "check a chair with its wheels off the ground, and write its config",
    "service": "write a systemd unit that starts a rider's chair at boot",
    "faults": "strike simulated drives with faults, and check that the chair stops",
    "bench": "measure delay, processor time and memory on this machine",
}
_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


def main(words: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle threads spin, and these matrices are tiny.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A label may have letters that the locale lacks.
    try:
        code = _dispatch(list(sys.argv[1:] if words is None else words))
        sys.stdout.flush()
    except MyodriveError as error:
        print(f"myodrive: {one_line(error)}", file=sys.stderr)
        return error.exit_code
    except KeyboardInterrupt:
        print("myodrive: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return code


def _dispatch(words: list[str]) -> int:
    if not words:
        raise InputError(f"no command was given; use one of: {', '.join(COMMANDS)}")
    name = words[0]
    if name in ("-h", "--help"):
        listing = "\n".join(f"  {command:11}{summary}" for command, summary in COMMANDS.items())
        print("usage: myodrive COMMAND [--help] ...\n       myodrive --version")
        print(f"\nTurns muscle signals into motion.\n\ncommands:\n{listing}")
        return 0
    if name == "--version":
        from importlib.metadata import version

        print(f"myodrive {version('myodrive')}")
        return 0
    if name not in COMMANDS:
        raise InputError(f"there is no command '{name}'; {suggest(name, COMMANDS)}")
    command = importlib.import_module(f"myodrive.cli.{name}")
    parser = _Parser(prog=f"myodrive {name}", description=command.__doc__, allow_abbrev=False)
    command.add_arguments(parser)
    # A parameter may stand anywhere among the flags and files.
    overrides = [word for word in words[1:] if ":=" in word and not word.startswith("-") and not os.path.exists(word)]
    arguments = parser.parse_intermixed_args([word for word in words[1:] if word not in overrides])
    if overrides and not hasattr(arguments, "overrides"):
        parser.error(f"this command takes no parameters such as '{overrides[0]}'")
    arguments.overrides = overrides
    return int(command.run(arguments))
