"""Any numeric stream of Lab Streaming Layer."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from myodrive.devices.sensors.packets import cut_at_losses
from myodrive.devices.sensors.sensor import READ_WAIT_S, DeviceError, Packet, SensorParameters
from myodrive.errors import InputError, one_line
from myodrive.parameters import parameter
from myodrive.signal.stream import Array, SignalInfo

_SEARCH_S, _CONNECT_S = 1.5, 3.0
_BUFFER_S = 10
_MAX_JITTER_S = 0.25
_MICROVOLTS = {"uv": 1.0, "µv": 1.0, "μv": 1.0, "microvolt": 1.0, "mv": 1e3, "millivolt": 1e3, "v": 1e6, "volt": 1e6}
# A query to the machine's shared port reaches only one outlet. As a known peer, it is asked on every outlet's own.
_THIS_MACHINE_ONLY = """
[multicast]
ResolveScope = machine
[ports]
IPv6 = disable
[lab]
KnownPeers = {127.0.0.1}
[log]
level = -3
"""


@dataclass(frozen=True)
class LslParameters(SensorParameters):
    lsl_stream: str = parameter("", "The LSL stream's name or source id. Empty takes the only one, or the only EMG.")
    lsl_discovery: str = parameter(
        "localhost",
        "Where LSL streams are looked for: on this machine, or on its network as `lsl_api.cfg` says.",
        choices=("localhost", "subnet"),
    )


def load_pylsl(discovery: str) -> Any:
    """Return pylsl. It reads its settings once in a process, at its first use."""
    try:
        import pylsl

        if discovery == "localhost":
            pylsl.set_config_content(_THIS_MACHINE_ONLY)
    except (ImportError, OSError, RuntimeError, AttributeError):  # Also no liblsl, or one too old to be confined.
        raise InputError("LSL needs a recent pylsl with its liblsl; run: pip install -U 'myodrive[lsl]'") from None
    return pylsl


class StampGaps:
    """Counts lost samples from the stamps, since LSL has no counter. Jittery stamps prove only a long gap."""

    def __init__(self, rate: float) -> None:
        self._rate, self._last_s, self._even_steps = rate, np.nan, 0

    def lost_before(self, stamps_s: Array) -> Array:
        missing = np.rint(np.diff(stamps_s, prepend=self._last_s) * self._rate) - 1
        lost, previous = np.zeros(len(stamps_s), int), -1
        for row in np.flatnonzero(missing != 0).tolist():
            self._even_steps, previous = self._even_steps + row - previous - 1, row
            least = 1 if self._even_steps >= self._rate else _MAX_JITTER_S * self._rate
            if least <= missing[row] < 2**31:
                lost[row] = missing[row]
            else:
                self._even_steps = 0
        self._even_steps += len(stamps_s) - previous - 1
        self._last_s = stamps_s[-1] if len(stamps_s) else self._last_s
        return lost


class Lsl:
    def __init__(self, parameters: LslParameters) -> None:
        self._parameters = parameters
        self._pylsl = load_pylsl(parameters.lsl_discovery)
        self._inlet: Any = None

    def open(self) -> SignalInfo:
        stream = self._choose(self._pylsl.resolve_streams(_SEARCH_S))
        self._name = one_line(stream.name())
        try:
            # Left to recover by itself, the library would hide a lost stream.
            inlet = self._pylsl.StreamInlet(stream, max_buflen=_BUFFER_S, recover=False, as_numpy=True)
            info = self._describe(inlet.info(_CONNECT_S))
            inlet.open_stream(_CONNECT_S)
        except RuntimeError:
            raise DeviceError(f"the LSL stream '{self._name}' does not answer; check its program") from None
        except InputError as error:  # Its program can be set right while we keep trying.
            raise DeviceError(f"the LSL stream '{self._name}': {error}") from None
        self._inlet, self._gaps = inlet, StampGaps(info.rate)
        return info

    def read(self) -> list[Packet]:
        try:
            samples, stamps_s = self._inlet.pull_chunk(READ_WAIT_S, min_samples=1)
        except RuntimeError:
            raise DeviceError(f"the link to the LSL stream '{self._name}' was lost; check its program") from None
        if not len(stamps_s):
            return []
        return cut_at_losses(samples[:, self._columns] * self._scales, self._gaps.lost_before(stamps_s))

    def close(self) -> None:
        inlet, self._inlet = self._inlet, None
        if inlet is not None:
            with suppress(RuntimeError):
                inlet.close_stream()

    def _choose(self, streams: list[Any]) -> Any:
        wanted = self._parameters.lsl_stream
        usable = [stream for stream in streams if stream.channel_format() != self._pylsl.cf_string]
        if wanted:
            fitting = [stream for stream in usable if wanted in (stream.name(), stream.source_id())]
        else:
            fitting = [stream for stream in usable if stream.type().upper() == "EMG"] or usable
        if len(fitting) == 1:
            return fitting[0]
        listed = one_line(", ".join(sorted(f"'{each.name()}' (id '{each.source_id()}')" for each in fitting or usable)))
        if fitting:
            raise DeviceError(f"several LSL streams fit: {listed}; choose one with lsl_stream:=NAME or its id")
        if usable:
            raise DeviceError(f"there is no LSL stream '{one_line(wanted)}'; start it, or use one of: {listed}")
        if self._parameters.lsl_discovery == "localhost":
            raise DeviceError(
                "there is no LSL stream of numbers on this machine; start the sensor's program, "
                "or add lsl_discovery:=subnet if it runs on another"
            )
        raise DeviceError("there is no LSL stream of numbers; start the sensor's program, and check the firewall")

    def _describe(self, stream: Any) -> SignalInfo:
        rate = stream.nominal_srate() or self._parameters.rate_hz
        if not rate:
            raise InputError("it states no rate; add rate_hz:=HZ")
        labels, kinds, units = _channel_notes(stream)
        # Where the stream says which channels are EMG, its counters and accelerometers are left out.
        self._columns = [column for column, kind in enumerate(kinds) if kind.upper() == "EMG"] or [*range(len(kinds))]
        names, units = [labels[column] for column in self._columns], [units[column] for column in self._columns]
        if not all(names) or len(set(names)) < len(names):
            names = [f"ch{number}" for number in range(1, len(names) + 1)]
        scales = [_MICROVOLTS.get(unit.lower().removesuffix("s"), 0.0) for unit in units]
        self._scales = np.array(scales) if all(scales) else np.ones(len(names))
        unit = "uV" if all(scales) else units[0] if len(set(units)) == 1 else ""
        return SignalInfo(rate, tuple(names), unit, self._parameters.signal, self._name)


def _channel_notes(stream: Any) -> tuple[list[str], ...]:
    """Return the channels' labels, types and units, each empty where the stream does not say."""
    notes, channel = [], stream.desc().child("channels").child("channel")
    for _ in range(stream.channel_count()):
        notes.append([one_line(channel.child_value(key)) for key in ("label", "type", "unit")])
        channel = channel.next_sibling("channel")
    return tuple([note[index] for note in notes] for index in range(3))
