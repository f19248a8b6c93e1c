"""The Sessantaquattro's bytes: a command word out, and back a stream whose only framing is its sample counter."""

import struct

import numpy as np

from myodrive.devices.sensors.packets import cut_at_losses
from myodrive.devices.sensors.sensor import Packet
from myodrive.signal.counter import PacketCounter
from myodrive.signal.stream import Array

CHANNELS = 64
RATES_HZ = (500, 1000, 2000)
MICROVOLTS_PER_COUNT = 0.2861
_MODELS = {136: "Sessantaquattro", 144: "Sessantaquattro+"}  # By the bytes in a sample.
_PROOF_SAMPLES = 8  # So many clean counts in a row do not happen by chance.
_ALL_CHANNELS, _HIGH_PASS = 3 << 11, 1 << 6


def command(rate_hz: float, stream: bool) -> bytes:
    """Ask for 64 monopolar channels of 16 bits. Told not to stream, the device hangs up."""
    return struct.pack(">H", RATES_HZ.index(round(rate_hz)) << 13 | _ALL_CHANNELS | _HIGH_PASS | stream)


class SampleParser:
    """Finds the model, and after any break the samples' edges, by where the count runs clean."""

    def __init__(self) -> None:
        self._pending = b""
        self._sample_bytes = 0
        self._next_count: int | None = None  # None while the edges are unknown.
        self._skipped = False
        self._counter = PacketCounter(2**16)
        self.bytes_without_sample = 0

    @property
    def model(self) -> str:
        return _MODELS.get(self._sample_bytes, "")

    def feed(self, data: bytes) -> list[Packet]:
        self._pending += data
        self.bytes_without_sample += len(data)
        packets = []
        while self._next_count is not None or self._find_edges():
            packets += self._take_clean_run()
            if self._next_count is not None:
                break
        return packets

    def _take_clean_run(self) -> list[Packet]:
        rows, width = len(self._pending) // self._sample_bytes, self._sample_bytes // 2
        words = np.frombuffer(self._pending, ">i2", rows * width).reshape(rows, width)
        counts = words[:, -1].astype(int) % 2**16
        expected = (np.arange(rows + 1) + (self._next_count or 0)) % 2**16
        wrong = np.flatnonzero(counts != expected[:-1])
        clean = int(wrong[0]) if len(wrong) else rows
        self._next_count = None if len(wrong) else int(expected[-1])
        self._pending = self._pending[clean * self._sample_bytes :]
        if clean:
            self.bytes_without_sample = 0
        return cut_at_losses(words[:clean, :CHANNELS] * MICROVOLTS_PER_COUNT, self._counter.lost_before(counts[:clean]))

    def _find_edges(self) -> bool:
        octets = np.frombuffer(self._pending, np.uint8).astype(np.uint16)
        words = octets[:-1] << 8 | octets[1:]  # One at every byte, since a break may be of any length.
        sizes = [self._sample_bytes] if self._sample_bytes else list(_MODELS)
        found = [(place, size) for size in sizes for place in self._clean_counts(words, size)[:1].tolist()]
        if not found:
            kept = (_PROOF_SAMPLES + 1) * max(sizes)
            self._skipped |= len(self._pending) > kept
            self._pending = self._pending[-kept:]
            return False
        place, self._sample_bytes = min(found)
        # The sample that ends at the first clean count is whole only if nothing odd came before it.
        whole = place + 2 == self._sample_bytes and not self._skipped
        self._pending = self._pending[0 if whole else place + 2 :]
        self._next_count, self._skipped = int(words[place]) + (not whole), False
        return True

    @staticmethod
    def _clean_counts(words: Array, size: int) -> Array:
        """Return the places from which the word goes up by one every `size` bytes."""
        places = len(words) - (_PROOF_SAMPLES - 1) * size
        if places <= 0:
            return np.zeros(0, int)
        steps = words[size:] - words[:-size] == 1
        return np.flatnonzero(np.all([steps[n * size : n * size + places] for n in range(_PROOF_SAMPLES - 1)], axis=0))
