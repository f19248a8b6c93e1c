"""A rider who follows a take's cues, on sample time."""

from pathlib import Path

from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.fitting.protocols import make_protocol
from myodrive.fitting.sitting import Sitting
from myodrive.recordings.reading import read_recording
from myodrive.signal.stream import Block, runs

STEP_S = 0.1


class Fitted:
    """`instead` maps the number of a repetition to what the rider makes in place of its gesture."""

    def __init__(self, protocol="quick", muscles=None, path="take.csv", **choices):
        self.muscles = muscles or SyntheticMuscles("armband", 3)
        self.info, self.path = self.muscles.info, Path(path)
        self.sitting = Sitting(make_protocol(protocol, self.info, **choices), self.info, self.path)
        self.now_s = 1.7e9

    def follow(self, duration_s=None, instead=None):
        steps = 0
        while not self.sitting.finished if duration_s is None else steps < round(duration_s / STEP_S):
            gesture = self.sitting.gesture
            if gesture not in ("rest", "recovery"):
                gesture = (instead or {}).get(self.sitting.status()["repetition"], gesture)
            block = Block(self.now_s, self.muscles.emit(gesture, round(STEP_S * self.info.rate)))
            self.now_s, steps = self.now_s + STEP_S, steps + 1
            self.sitting.feed(block)
        return self

    def saved(self):
        return read_recording(self.path)[0]

    def stretches(self):
        """Return each run of one label in the file, with its seconds."""
        labels = self.saved().labels
        return [(labels[start], round((stop - start) / self.info.rate, 2)) for start, stop in runs(labels)]
