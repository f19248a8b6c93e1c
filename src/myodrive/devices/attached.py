"""Which serial ports there are, and what each likely is, judged by its USB id alone."""

from dataclasses import dataclass

from myodrive.devices.sensors.sensor import DeviceError

# By vendor and product. A product of None stands for all of that vendor's.
_KINDS = {
    (0x2458, 0x0001): "myo",
    (0x0403, 0x6015): "openbci",
    (0x1209, 0x0D32): "odrive",
    (0x2341, None): "arduino",
    (0x2A03, None): "arduino",
    (0x1B4F, None): "arduino",  # SparkFun
    (0x1A86, 0x7523): "arduino",  # The CH340 on most copies
    (0x0403, 0x6001): "serial",  # FTDI
    (0x067B, None): "serial",  # Prolific
    (0x10C4, 0xEA60): "serial",  # CP210x
}


@dataclass(frozen=True)
class AttachedPort:
    path: str
    kind: str = ""
    usb_id: str = ""
    product: str = ""


def attached_ports() -> list[AttachedPort]:
    from serial.tools import list_ports

    return [
        AttachedPort(
            port.device,
            _KINDS.get((port.vid, port.pid)) or _KINDS.get((port.vid, None), ""),
            "" if port.vid is None else f"{port.vid:04x}:{port.pid:04x}",
            port.product or "",
        )
        for port in sorted(list_ports.comports(), key=lambda port: port.device)
    ]


def only_port(kind: str, if_none: str) -> str:
    """Return the port of the one device of this kind."""
    paths = [port.path for port in attached_ports() if port.kind == kind]
    if len(paths) > 1:
        raise DeviceError(f"the sensor could be on {' or '.join(paths)}; choose with port:=PATH")
    if not paths:
        raise DeviceError(if_none)
    return paths[0]
