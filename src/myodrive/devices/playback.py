"""Plays a recording at its own rate, gaps included."""

from collections.abc import Iterator

from myodrive.recordings.opened import OpenedRecording
from myodrive.signal.stream import Block, runs


class Playback:
    def __init__(self, recording: OpenedRecording) -> None:
        self.info = recording.info
        self._stretches = self._cut(recording)
        self._next = next(self._stretches, None)

    @property
    def finished(self) -> bool:
        return self._next is None

    def follow(self, gesture: str) -> None:
        """A recording makes the gestures that it made."""

    def advance(self, elapsed_s: float) -> list[tuple[Block, str]]:
        played = []
        while self._next:
            block, cue = self._next
            rows = int((elapsed_s - block.start_s) * self.info.rate + 1e-3)
            if rows < len(block.samples):
                if rows > 0:
                    played.append((Block(block.start_s, block.samples[:rows]), cue))
                    self._next = Block(block.start_s + rows / self.info.rate, block.samples[rows:]), cue
                break
            played.append(self._next)
            self._next = next(self._stretches, None)
        return played

    def _cut(self, recording: OpenedRecording) -> Iterator[tuple[Block, str]]:
        """Yield blocks of one label each, timed from the first sample."""
        origin_s = None
        for part in recording.parts:
            origin_s = part.times[0] if origin_s is None else origin_s
            for block, rows in part.blocks():
                labels, times = part.labels[rows], part.times[rows]
                for start, stop in runs(labels):
                    yield Block(float(times[start] - origin_s), block.samples[start:stop]), str(labels[start])
