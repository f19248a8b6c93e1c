"""List the serial ports, what each likely is, and how to use it. No port is opened unless --scan is given."""

from argparse import ArgumentParser, Namespace
from contextlib import closing
from typing import Any

from myodrive.cli.options import add_json_flag, print_json
from myodrive.devices.attached import AttachedPort, attached_ports
from myodrive.devices.sensors.bgapi import Dongle
from myodrive.devices.sensors.myo import scan
from myodrive.devices.sensors.sensor import DeviceError
from myodrive.devices.serial_port import busy_message, check_port, holder_of
from myodrive.errors import one_line

# What each kind is called, its config, and the parameter that takes its port.
_USES = {
    "myo": ("Myo dongle", "myo", "port"),
    "openbci": ("OpenBCI dongle (FTDI)", "cyton", "port"),
    "arduino": ("Arduino", "myoware", "port"),
    "odrive": ("ODrive", "odrive", "motor_port"),
    "serial": ("USB serial adapter", "wheelchair", "motor_port"),
}
# A USB id does not tell what is behind an adapter, or which sketch a board runs.
_CHAIRS = {"arduino": ("switches",), "serial": ("whill", "gamepad")}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--scan", action="store_true", help="ask each free Myo dongle which bands are in range")
    add_json_flag(parser)


def run(arguments: Namespace) -> int:
    ports = [_describe(port, arguments.scan) for port in attached_ports()]
    if arguments.json:
        print_json({"ports": ports})
        return 0
    for port in ports:
        print(one_line(f"{port['port']}: {port['likely'] or 'unknown'} {port['usb_id']} {port['product']}"))
        print(f"  {one_line(port['problem']) or 'can be opened'}")
        if port["bands"] is not None:
            print(f"  bands in range: {', '.join(port['bands']) or 'none; move the band to wake it'}")
        for command in filter(None, (port["command"], *port["chair_commands"])):
            print(f"  {one_line(command)}")
    if not any(port["usb_id"] for port in ports):
        print("No USB serial device is attached; plug it in with a cable that carries data.")
    return 0


def _describe(port: AttachedPort, scanning: bool) -> dict[str, Any]:
    likely, config, name = _USES.get(port.kind, ("", "", ""))
    problem, bands = "", None
    try:
        check_port(port.path)
        if holder_of(port.path):
            problem = busy_message(port.path)
        elif scanning and port.kind == "myo":
            with closing(Dongle(port.path)) as dongle:
                bands = scan(dongle)
    except DeviceError as error:
        problem = str(error)
    return {
        "port": port.path,
        "usb_id": port.usb_id,
        "product": port.product,
        "likely": likely,
        "can_open": not problem,
        "problem": problem,
        "config": config,
        "command": config and f"myodrive run {config} --profile PROFILE {name}:={port.path}",
        "bands": bands,
        "chair_commands": [
            f"myodrive commission {chair} --out chair.yaml motor_port:={port.path}"
            for chair in _CHAIRS.get(port.kind, ())
        ],
    }
