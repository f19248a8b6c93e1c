"""An Arduino that restarts when its port is opened, with our sketch or with one that prints lines."""

import binascii
import struct

import numpy as np

from emulators.usb_serial import UsbSerial
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from myodrive.signal.stream import SignalInfo
from support.recordings import shared_data


def frame(rows, count, rate=250):
    bits = (rows.astype(int).reshape(-1, 1) >> np.arange(10)) & 1
    body = struct.pack("<BHH", rows.shape[1] * 16 + len(rows), rate, count % 2**16)
    body += np.packbits(bits.astype(np.uint8).ravel(), bitorder="little").tobytes()
    return b"\xa5\x5a" + body + struct.pack("<H", binascii.crc_hqx(body, 0xFFFF))


def lines(samples):
    return b"".join(b",".join(b"%d" % value for value in row) + b"\r\n" for row in samples)


class Board(UsbSerial):
    """Sends only what the test writes."""

    def opened(self):
        self.streaming.set()


class Emulator(Board):
    info = SignalInfo(250, ("emg1", "emg2"), "counts", "envelope", "arduino")

    def __init__(self):
        super().__init__()
        self.parameters = {"port": str(self.path), "signal": "envelope"}
        self._count = 0

    def opened(self):
        self._count = 0
        self.write(frame(np.empty((0, 2)), 0))
        super().opened()

    def recording(self):
        samples = read_recording(str(shared_data("face", "p01", "first.csv.gz")), ReadOptions())[0].samples
        return samples // 4 if samples.max() > 1023 else samples

    def send(self, samples, split=False):
        self.write(b"".join(frame(samples[i : i + 1], self._count + i) for i in range(len(samples))), split)
        self._count += len(samples)

    def lose(self, rows):
        self._count += rows

    def garbage(self):
        whole = frame(np.array([[1000, 3]]), self._count)
        self.write(self._random.bytes(200) + whole[:7] + bytes([whole[7] ^ 4]) + whole[8:] + b"12,13\r\n" + whole[:8])
