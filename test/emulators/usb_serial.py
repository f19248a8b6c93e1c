"""The device's end of a USB serial cable: a pseudo-terminal behind a link that outlives it."""

import fcntl
import os
import select
import struct
import tempfile
import termios
import threading
import tty
from pathlib import Path

import numpy as np

from support.sensors import GIVE_UP_S, until


class UsbSerial:
    """A subclass says what the device does when it is `opened`, and when it `hears` bytes."""

    def __init__(self):
        self._folder = tempfile.TemporaryDirectory()
        self.path = Path(self._folder.name, "port")
        self.streaming = threading.Event()
        self.openings, self.heard = 0, b""
        self._writing = threading.Lock()
        self._random = np.random.default_rng(0)
        self._server = None

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()
        self._folder.cleanup()

    def opened(self):
        pass

    def hears(self, data):
        pass

    def until_streaming(self):
        assert self.streaming.wait(GIVE_UP_S), "the driver never started the stream"

    def plug(self):
        self._device, self._host = os.openpty()
        tty.setraw(self._host)
        # In packet mode we are told when the input is flushed, which is the last step of opening a port.
        fcntl.ioctl(self._device, termios.TIOCPKT, struct.pack("i", 1))
        os.set_blocking(self._device, False)
        self.path.symlink_to(os.ttyname(self._host))
        self._pulled = threading.Event()
        self._server = threading.Thread(target=self._serve, daemon=True)
        self._server.start()

    def unplug(self):
        if self._server:
            self.path.unlink()
            self._pulled.set()
            self._server.join()
            self._server = None
            self.streaming.clear()
            os.close(self._device)
            os.close(self._host)

    def write(self, data, split=False):
        cuts = sorted({1, 2, 3, 5, len(data) - 1, *self._random.integers(1, len(data), 25).tolist()}) if split else []
        with self._writing:
            for start, stop in zip([0, *cuts], [*cuts, len(data)], strict=True):
                piece = data[start:stop]
                while piece:
                    assert select.select([], [self._device], [], GIVE_UP_S)[1], "the driver has stopped reading"
                    piece = piece[os.write(self._device, piece) :]
                if split:
                    until(self.drained)

    def drained(self):
        return not select.select([self._host], [], [], 0)[0]

    def _serve(self):
        while not self._pulled.is_set():
            if not select.select([self._device], [], [], 0.02)[0]:
                continue
            packet = os.read(self._device, 4096)
            if packet[0] & termios.TIOCPKT_FLUSHREAD:
                self.openings += 1
                self.opened()
            elif packet[1:]:
                self.heard += packet[1:]
                self.hears(packet[1:])
