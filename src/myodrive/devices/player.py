"""Sources that a clock paces, unlike a sensor, which paces itself."""

from typing import Protocol

from myodrive.signal.stream import Array, Block, SignalInfo


class Player(Protocol):
    info: SignalInfo

    @property
    def finished(self) -> bool: ...

    def follow(self, gesture: str) -> None:
        """Make this gesture from now on, if the source can choose."""

    def advance(self, elapsed_s: float) -> list[tuple[Block, str]]:
        """Return the samples from before `elapsed_s` that are still owed, each block with its cue."""


class Muscles(Protocol):
    """Produces the EMG of any gesture on demand."""

    info: SignalInfo
    gestures: tuple[str, ...]  # With rest.

    def emit(self, gesture: str, rows: int) -> Array:
        """Return the next samples, shaped (rows, channels)."""


class MusclePlayer:
    """Plays whichever gesture it was last told to. One that the muscles do not know is rest."""

    finished = False

    def __init__(self, muscles: Muscles) -> None:
        self.info, self.gestures, self._muscles = muscles.info, muscles.gestures, muscles
        self._gesture = muscles.gestures[0]
        self._played = 0

    def follow(self, gesture: str) -> None:
        self._gesture = gesture if gesture in self._muscles.gestures else self._muscles.gestures[0]

    def advance(self, elapsed_s: float) -> list[tuple[Block, str]]:
        rows = int(elapsed_s * self.info.rate + 1e-3) - self._played
        if rows <= 0:
            return []
        block = Block(self._played / self.info.rate, self._muscles.emit(self._gesture, rows))
        self._played += rows
        return [(block, self._gesture)]
