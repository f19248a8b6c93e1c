"""Sessantaquattros that dial in over loopback, each from an address of its own."""

import select
import socket
import threading
from contextlib import suppress
from functools import cache

import numpy as np

from myodrive.recordings.reading import read_recording
from myodrive.signal.stream import SignalInfo
from support.recordings import shared_data

MICROVOLTS_PER_COUNT = 0.2861
_PATIENCE_S = 60


def frames(counts, first_number, plus):
    """Return the bytes of (samples, 64) converter counts, with the model's further channels after them."""
    further = [310, -7, 16384, 0, 0, 0, 0] if plus else [310, -7, 0]
    numbers = first_number + np.arange(len(counts))
    return (np.column_stack([counts, np.tile(further, (len(counts), 1)), numbers]) % 2**16).astype(">u2").tobytes()


@cache
def _grid_counts():
    samples = read_recording(str(shared_data("grid", "p01", "first.csv.gz")))[0].samples[:4000]
    return np.rint(samples - samples.mean(axis=0))  # As after the device's high-pass.


class Unit:
    def __init__(self, address, computer, plus):
        self.address, self._computer, self._plus = address, computer, plus
        self.commands, self.streaming, self._thread = [], threading.Event(), None

    def plug(self):
        self.number, self._unplugged = 2**16 - 100, threading.Event()
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def unplug(self):
        if self._thread:
            self._unplugged.set()
            self._thread.join()
            self._thread = None

    def send(self, microvolts, split=False):
        data = frames(np.rint(microvolts / MICROVOLTS_PER_COUNT).astype(int), self.number, self._plus)
        self.number += len(microvolts)
        step = 101 if split else len(data)
        for start in range(0, len(data), step):
            self.connection.sendall(data[start : start + step])

    def _serve(self):
        while not self._unplugged.wait(0.02):
            with suppress(OSError), socket.create_connection(self._computer, _PATIENCE_S, (self.address, 0)) as link:
                link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.connection = link
                self._obey(link)
            self.streaming.clear()

    def _obey(self, link):
        while not self._unplugged.is_set():
            if select.select([link], [], [], 0.02)[0]:
                word = link.recv(2, socket.MSG_WAITALL)
                self.commands += [word.hex()] if word else []
                if len(word) < 2 or not word[1] & 1:
                    return
                self.streaming.set()


class Emulator:
    def __init__(self, plus=(True,)):
        """`plus` says for each unit whether it is the + model."""
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.computer = free.getsockname()
        # As text, the second address would sort first.
        self.units = [Unit(f"127.0.0.{9 + index}", self.computer, model) for index, model in enumerate(plus)]
        self.parameters = {"address": f"127.0.0.1:{self.computer[1]}", "unit_count": len(plus)}
        names = tuple(f"ch{n + 1}" for n in range(64 * len(plus)))
        self.info = SignalInfo(2000, names, "uV", device="sessantaquattro", grid=("13x5", "2x13x5")[len(plus) - 1])

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()

    def recording(self):
        return np.hstack([_grid_counts(), _grid_counts()[::-1]][: len(self.units)]) * MICROVOLTS_PER_COUNT

    def until_streaming(self):
        assert all(unit.streaming.wait(_PATIENCE_S) for unit in self.units), "the driver never started the stream"

    def send(self, samples, split=False):
        for unit, share in zip(self.units, np.hsplit(samples, len(self.units)), strict=True):
            unit.send(share, split)

    def garbage(self):
        """TCP adds no noise to a stream, but a stranger can dial the same port."""
        with socket.create_connection(self.computer, _PATIENCE_S) as stranger, suppress(ConnectionError):
            stranger.sendall(b"GET / HTTP/1.1\r\n\r\n" * 20)

    def plug(self):
        for unit in self.units:
            unit.plug()

    def unplug(self):
        for unit in self.units:
            unit.unplug()
