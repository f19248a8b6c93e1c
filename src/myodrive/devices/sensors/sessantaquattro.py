"""OT Bioelettronica's Sessantaquattro and Sessantaquattro+. The computer listens, and each unit dials in."""

import errno
import select
import socket
import time
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import IPv4Address

from myodrive.devices.sensors.joining import Joiner
from myodrive.devices.sensors.sensor import READ_WAIT_S, DeviceError, Packet, SensorParameters
from myodrive.devices.sensors.sessantaquattro_wire import CHANNELS, RATES_HZ, SampleParser, command
from myodrive.errors import InputError, one_line
from myodrive.parameters import parameter
from myodrive.signal.stream import SignalInfo

_TCP_PORT = 45454
_DIAL_WAIT_S = 8.0
_MAX_BYTES_WITHOUT_SAMPLE = 100_000
_MAX_LEAD_S = 2.0
_CHECK_UNIT = "check its battery and that it is in range of the WiFi"


@dataclass(frozen=True)
class SessantaquattroParameters(SensorParameters):
    unit_count: int = parameter(1, "How many Sessantaquattros make up the stream.", within=(1, 2))
    unit_addresses: tuple[str, ...] = parameter(
        (), "The Sessantaquattros' own IP addresses, in channel order. Empty takes any, the lowest address first."
    )


@dataclass
class _Unit:
    address: IPv4Address
    connection: socket.socket
    parser: SampleParser = field(default_factory=SampleParser)


class Sessantaquattro:
    def __init__(self, parameters: SessantaquattroParameters) -> None:
        self._host, self._port = _listening_address(parameters.address)
        self._count = parameters.unit_count
        self._named = [_ip_address(text, "unit_addresses") for text in parameters.unit_addresses]
        if self._named and not len(set(self._named)) == len(self._named) == self._count:
            raise InputError(f"unit_count is {self._count}; give unit_addresses that many different addresses")
        rate = parameters.rate_hz or max(RATES_HZ)
        if rate not in RATES_HZ:
            raise InputError(f"a Sessantaquattro cannot send 64 channels at {rate:g} Hz; use rate_hz 500, 1000 or 2000")
        names = tuple(f"ch{number}" for number in range(1, CHANNELS * self._count + 1))
        grid = "13x5" if self._count == 1 else "2x13x5"
        self._info = SignalInfo(rate, names, "uV", device="sessantaquattro", grid=grid)
        self._listener: socket.socket | None = None
        self._units: list[_Unit] = []

    @property
    def models(self) -> list[str]:
        """Each unit's model, once its first samples have shown it."""
        return [unit.parser.model for unit in self._units]

    def open(self) -> SignalInfo:
        self._joiner = Joiner(self._count, CHANNELS, self._info.rate)
        try:
            self._listener = self._listen()
            self._await_units(self._listener)
            self._units.sort(key=lambda unit: self._named.index(unit.address) if self._named else int(unit.address))
            for unit in self._units:  # Only now, so that their first samples are as near in time as can be.
                unit.connection.sendall(command(self._info.rate, stream=True))
        except OSError as error:
            self.close()
            raise DeviceError(f"a Sessantaquattro hung up as it started ({error.strerror}); {_CHECK_UNIT}") from None
        except DeviceError:
            self.close()
            raise
        return self._info

    def read(self) -> list[Packet]:
        assert self._listener
        ready, _, _ = select.select([self._listener, *(unit.connection for unit in self._units)], [], [], READ_WAIT_S)
        if self._listener in ready:
            with suppress(OSError):
                self._listener.accept()[0].close()  # Every place is taken.
        for index, unit in enumerate(self._units):
            for packet in self._receive(unit) if unit.connection in ready else []:
                self._joiner.add(index, packet)
        packets, leads = self._joiner.take(), self._joiner.leads
        if max(leads) > _MAX_LEAD_S * self._info.rate:
            raise DeviceError(f"the Sessantaquattro at {self._units[leads.index(0)].address} lags; {_CHECK_UNIT}")
        return packets

    def close(self) -> None:
        for unit in self._units:
            with suppress(OSError), unit.connection:
                unit.connection.send(command(self._info.rate, stream=False))
        if self._listener:
            self._listener.close()
        self._listener, self._units = None, []

    def _listen(self) -> socket.socket:
        try:
            listener = socket.create_server((str(self._host), self._port))
        except OSError as error:
            cause = {
                errno.EADDRNOTAVAIL: "this computer has no such address; join the unit's WiFi and see `ip address`",
                errno.EADDRINUSE: "another program listens there; close it",
            }.get(error.errno or 0, f"{error.strerror}; check the address")
            raise DeviceError(f"cannot listen on {self._host}:{self._port}: {cause}") from None
        listener.setblocking(False)
        return listener

    def _await_units(self, listener: socket.socket) -> None:
        deadline_s, refused = time.monotonic() + _DIAL_WAIT_S, ""
        while len(self._units) < self._count:
            left_s = deadline_s - time.monotonic()
            if left_s <= 0 or not select.select([listener], [], [], left_s)[0]:
                raise DeviceError(
                    f"{len(self._units)} of {self._count} Sessantaquattros dialled {self._host}:{self._port}{refused}; "
                    "switch each on, enter this address on its web page, and open the port in the firewall"
                )
            connection, (host, _) = listener.accept()
            connection.setblocking(False)
            address = IPv4Address(host)
            if self._named and address not in self._named:
                refused = f" ({address} did, but is not in unit_addresses)"
                connection.close()
                continue
            for earlier in [unit for unit in self._units if unit.address == address]:  # It has restarted.
                earlier.connection.close()
                self._units.remove(earlier)
            self._units.append(_Unit(address, connection))

    @staticmethod
    def _receive(unit: _Unit) -> list[Packet]:
        try:
            data = unit.connection.recv(2**16)
        except OSError:
            data = b""
        if not data:
            raise DeviceError(f"the link to the Sessantaquattro at {unit.address} was lost; {_CHECK_UNIT}")
        packets = unit.parser.feed(data)
        if unit.parser.bytes_without_sample > _MAX_BYTES_WITHOUT_SAMPLE:
            raise DeviceError(
                f"what {unit.address} sends has the sample count of neither a Sessantaquattro nor a Sessantaquattro+; "
                "restart the unit, and name it in unit_addresses"
            )
        return packets


def _listening_address(text: str) -> tuple[IPv4Address, int]:
    if not text:
        raise InputError("the Sessantaquattro dials in; add address:=IP, this computer's address on the unit's WiFi")
    host, colon, port = text.partition(":")
    if colon and not (port.isdecimal() and len(port) <= 5 and 0 < int(port) < 2**16):
        raise InputError(f"address '{one_line(text)}' has no valid port; write IP or IP:PORT, with a port up to 65535")
    return _ip_address(host, "address"), int(port or _TCP_PORT)


def _ip_address(text: str, name: str) -> IPv4Address:
    try:
        return IPv4Address(text)
    except ValueError:
        raise InputError(f"'{one_line(text)}' in {name} is no IP address; write one such as 192.168.1.2") from None
