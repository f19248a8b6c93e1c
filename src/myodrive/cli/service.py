"""Write a systemd unit that starts a graph at boot, parked, and again after a crash. It installs nothing."""

import os
import re
import shlex
import shutil
import subprocess
from argparse import ArgumentParser, Namespace
from pathlib import Path

from myodrive.cli.options import warn
from myodrive.cli.run import add_graph_arguments, config_and_overrides
from myodrive.errors import InputError
from myodrive.files import atomic_write, check_output
from myodrive.graph.description import describe_config
from myodrive.graph.service import unit_text
from myodrive.resources import state_folder


def add_arguments(parser: ArgumentParser) -> None:
    add_graph_arguments(parser)
    parser.add_argument(
        "--out", metavar="UNIT", type=Path, default=Path("myodrive.service"), help="default: myodrive.service"
    )


def run(arguments: Namespace) -> int:
    out = arguments.out
    if not re.fullmatch(r"\w[\w.-]*\.service", out.name, re.ASCII):
        raise InputError(f"'{out.name}' is no name for a unit; use letters and digits, and end it with .service")
    check_output(out)
    config, overrides = config_and_overrides(arguments)
    graph = describe_config(config, overrides.keys())
    if "recorder" in graph.nodes:
        raise InputError("a bag is never written over, so the service could start only once; leave record out")
    if (motors := graph.nodes.get("motor_driver")) is not None and not motors.get("motor_port"):
        raise InputError("the chair's port is not named; run myodrive commission, or add motor_port:=PORT")
    graph.warn()
    ports = {
        str(values.get(name)) for values in graph.nodes.values() for name in ("port", "motor_port", "stop_button_port")
    }
    for port in sorted(ports):
        if re.match(r"/dev/tty(USB|ACM)", port):
            warn(port, ["this name can change when it is plugged in again; use its name under /dev/serial/by-id"])
    flags = {"rider": arguments.rider, "profile": arguments.profile}
    if arguments.rider is not None:
        from myodrive.fitting.riders import Riders

        riders = Riders(arguments.data)
        flags |= {"rider": riders.find(arguments.rider).id, "data": riders.folder}  # The id outlasts a change of name.
    words = [
        arguments.config,
        *(f"--{flag}={value}" for flag, value in flags.items() if value is not None),
        *arguments.overrides,
    ]
    if "black_box" not in config.values_of("black_box"):
        words.append(f"black_box:={state_folder() / 'stops'}")
    with atomic_write(out) as scratch:
        scratch.write_text(unit_text(words), encoding="utf-8")
    print(f"Wrote {out}. {_verdict(out)} To start it now and at every boot:")
    print(f"  sudo cp {shlex.quote(os.fspath(out))} /etc/systemd/system/ && sudo systemctl enable --now {out.name}")
    return 0


def _verdict(unit: Path) -> str:
    if not shutil.which("systemd-analyze"):
        return "It is not checked, since there is no systemd-analyze."
    ran = subprocess.run(["systemd-analyze", "verify", unit.absolute()], capture_output=True, text=True, check=False)
    said = " ".join(line for line in ran.stderr.splitlines() if unit.name in line)
    return (
        f"systemd-analyze objects: {said or ran.stderr.strip()}"
        if ran.returncode or said
        else "systemd-analyze accepts it."
    )
