"""A BLED112 dongle with Myo bands in range. A band sends only what was asked of it on this connection."""

import struct

import numpy as np

from emulators.usb_serial import UsbSerial
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from myodrive.signal.stream import SignalInfo
from support.recordings import shared_data

ADDRESS = "D4:1A:2B:3C:4D:5E"
EMG_HANDLES, IMU_HANDLE, CLASSIFIER_HANDLE = (0x2B, 0x2E, 0x31, 0x34), 0x1C, 0x23
SLEEPS_AFTER_S = 30
_ADVERTISEMENT = bytes.fromhex("09084d796f000000000002010611064248124a7f2c4847b9de04a9010006d5")
_WRONG_STATE, _NOT_CONNECTED = 0x0181, 0x0186


def message(kind, group, number, payload):
    return bytes([kind, len(payload), group, number]) + payload


def value(handle, data, how=1):
    return message(0x80, 4, 5, struct.pack("<BHBB", 0, handle, how, len(data)) + data)


class Emulator(UsbSerial):
    info = SignalInfo(200, tuple(f"emg{n}" for n in range(1, 9)), "counts", device="myo")

    def __init__(self, bands=(ADDRESS,), firmware=(1, 5, 1970, 2)):
        super().__init__()
        self.bands, self._firmware = list(bands), firmware
        self.parameters = {"port": str(self.path), "address": ADDRESS}
        self.connections = []
        self._commands, self._scanning = b"", False
        self._hang_up()

    def recording(self):
        return read_recording(str(shared_data("armband", "p01", "first-short.csv.gz")), ReadOptions())[0].samples

    def send(self, samples, split=False, between=b""):
        data = b""
        for pair in np.asarray(samples).astype(np.int8).reshape(-1, 16):
            handle = EMG_HANDLES[self._pairs % 4]
            self._pairs += 1
            if self._pairs > 100 * SLEEPS_AFTER_S and not self.stays_awake:
                self.write(data)
                self.drop_link(0x0213)
                return
            if handle in self._subscribed and self._emg_mode in (2, 3):
                data += value(handle, pair.tobytes()) + between
        self.write(data, split)

    def lose(self, packets):
        self._pairs += packets

    def send_motion(self, *terms):
        if IMU_HANDLE in self._subscribed and self._imu_mode in (1, 3):
            self.write(value(IMU_HANDLE, struct.pack("<10h", *terms)))

    def garbage(self):
        unknown_event = message(0x80, 0, 6, b"\x84\x01")
        self.write(unknown_event + value(0x2B, b"\x01\x02") + self._random.bytes(200) + b"\x80\x15\x04\x05\x00")

    def drop_link(self, reason=0x0208):
        self._hang_up()
        self.write(message(0x80, 3, 4, struct.pack("<BH", 0, reason)))

    def unplug(self):
        super().unplug()
        self._commands = b""
        self._hang_up()

    def hears(self, data):
        self._commands += data
        while len(self._commands) >= 4 and len(self._commands) >= (end := 4 + self._commands[1]):
            command, self._commands = self._commands[:end], self._commands[end:]
            obey = {
                (6, 4): self._end_scan,
                (3, 0): self._disconnect,
                (6, 2): self._discover,
                (6, 3): self._connect,
                (4, 4): self._read,
                (4, 5): self._write,
            }[command[2], command[3]]
            response, events = obey(command[4:])
            self.write(message(0, command[2], command[3], response) + events)
            if self._emg_mode:
                self.streaming.set()

    def _hang_up(self):
        self.streaming.clear()
        self.connected = self.stays_awake = False
        self._subscribed, self._emg_mode, self._imu_mode, self._pairs = set(), 0, 0, 0

    def _end_scan(self, _):
        was_scanning, self._scanning = self._scanning, False
        return struct.pack("<H", 0 if was_scanning else _WRONG_STATE), b""

    def _disconnect(self, payload):
        if payload[0] or not self.connected:
            return struct.pack("<BH", payload[0], _NOT_CONNECTED), b""
        self._hang_up()
        return bytes(3), message(0x80, 3, 4, struct.pack("<BH", 0, 0x0216))

    def _discover(self, _):
        self._scanning = True
        seen = [("11:22:33:44:55:66", b"\x02\x01\x06\x06\x09Phone")]
        seen += [(band, _ADVERTISEMENT) for band in self.bands if not self.connected]
        results = (
            struct.pack("<bB6sBBB", -60, 0, bytes.fromhex(address.replace(":", ""))[::-1], 0, 255, len(data)) + data
            for address, data in seen * 2
        )
        return bytes(2), b"".join(message(0x80, 6, 0, result) for result in results)

    def _connect(self, payload):
        address = payload[5::-1].hex(":").upper()
        if self._scanning:
            return struct.pack("<HB", _WRONG_STATE, 0), b""
        if address not in self.bands:
            return bytes(3), b""
        self.connected = True
        self.connections.append(address)
        return bytes(3), message(0x80, 3, 0, struct.pack("<BB6sB3HB", 0, 5, payload[:6], 0, 6, 64, 0, 255))

    def _read(self, payload):
        return bytes(3), value(payload[1], struct.pack("<4H", *self._firmware), how=0)

    def _write(self, payload):
        if not self.connected:
            return struct.pack("<BH", 0, _NOT_CONNECTED), b""
        handle, data = payload[1], payload[4:]
        if handle != 0x19 and data == b"\x01\x00":
            self._subscribed.add(handle - 1)
        elif handle == 0x19 and data[:2] == b"\x01\x03":
            self._emg_mode, self._imu_mode = data[2:4]
        elif handle == 0x19 and data[:2] == b"\x09\x01":
            self.stays_awake = data[2] == 1
        self.write(value(0x11, b"\x5a"))  # An event may overtake a response.
        return bytes(3), message(0x80, 4, 1, struct.pack("<BHH", 0, 0, handle))
