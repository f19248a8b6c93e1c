"""A real LSL outlet, confined to this machine."""

import uuid

import numpy as np

from myodrive.devices.sensors.lsl import load_pylsl
from myodrive.recordings.reading import read_recording
from myodrive.signal.stream import SignalInfo
from support import needs
from support.recordings import shared_data

_PATIENCE_S = 60


class Emulator:
    def __init__(self, rate=250, notes=None, kind="EMG"):
        """`notes` gives each channel's label, type and unit."""
        needs.module("pylsl")
        self._pylsl = load_pylsl("localhost")
        self.name, self._rate, self._kind = f"amplifier {uuid.uuid4().hex[:8]}", rate, kind
        self._notes = notes or [(f"site{n}", "EMG", "microvolts") for n in range(1, 9)]
        self.parameters = {"lsl_stream": self.name}
        self.info = SignalInfo(rate or 250, tuple(note[0] for note in self._notes), "uV", device=self.name)
        self._sent = 0

    def __enter__(self):
        self.plug()
        return self

    def __exit__(self, *_):
        self.unplug()

    def recording(self):
        samples = read_recording(str(shared_data("formats", "openbci-v6-cyton.txt")))[0].samples
        return samples.astype(np.float32).astype(float)

    def until_streaming(self):
        assert self._outlet.wait_for_consumers(_PATIENCE_S), "the driver never started the stream"

    def send(self, samples, split=False):
        for part in np.array_split(samples, min(len(samples), 37) if split else 1):
            stamps_s = 1000 + (self._sent + np.arange(len(part))) / self.info.rate
            self._outlet.push_chunk(part.tolist(), stamps_s.tolist())
            self._sent += len(part)

    def drop(self, samples):
        self._sent += samples

    def garbage(self):
        """The library frames its own bytes. What can get in the way is a stream of text under the same name."""
        self._markers = self._pylsl.StreamOutlet(self._pylsl.StreamInfo(self.name, "Markers", 1, 0, "string", "cues"))
        self._markers.push_sample(["\N{SNOWMAN} start"])

    def plug(self):
        stream = self._pylsl.StreamInfo(self.name, self._kind, len(self._notes), self._rate, "float32", self.name[-8:])
        channels = stream.desc().append_child("channels")
        for note in self._notes:
            channel = channels.append_child("channel")
            for key, text in zip(("label", "type", "unit"), note, strict=True):
                channel.append_child_value(key, text)
        self._outlet = self._pylsl.StreamOutlet(stream)

    def unplug(self):
        self._outlet = self._markers = None
