"""Keeps a graph's last messages in memory, and saves them as bags within a budget of disk space."""

import re
import shutil
import time
from collections import deque
from pathlib import Path

from myodrive.recordings.bag.storage import BagTopic
from myodrive.recordings.bag.writer import BagWriter

Message = tuple[BagTopic, int, bytes]  # With its time in nanoseconds.
# Bags are numbered, since a robot's clock may start afresh at every boot.
_BAG = re.compile(r"(\d{6,})-\d{8}T\d{6}-\w*")
_MOST_MEMORY, _A_MESSAGE, _A_BAG = 100_000_000, 150, 200_000  # Bytes. The last two are overheads, at the most.


class BlackBox:
    def __init__(self, folder: Path, keep_s: float, budget_bytes: int) -> None:
        self._folder, self._keep_ns, self._budget = folder, keep_s * 1e9, budget_bytes
        self._kept: deque[Message] = deque()
        self._latched: dict[str, Message] = {}  # From before what is kept. Without them, its samples cannot be read.
        self._bytes = 0

    def hear(self, message: Message) -> None:
        self._kept.append(message)
        self._bytes += len(message[2]) + _A_MESSAGE
        most = min(_MOST_MEMORY, self._budget / 4)
        while self._kept and (self._bytes > most or message[1] - self._kept[0][1] > self._keep_ns):
            self._forget()

    def save(self, reason: str) -> Path:
        """The next bag begins where this ends, so a fault that keeps returning does not crowd out the others.

        After an OSError, no part of a bag is left, and the messages are still kept.
        """
        self._folder.mkdir(0o700, parents=True, exist_ok=True)
        scratch = self._folder / ".saving"
        shutil.rmtree(scratch, ignore_errors=True)
        number = self._make_room()
        name = f"{number:06}-{time.strftime('%Y%m%dT%H%M%S')}-{re.sub('[^a-z]+', '_', reason)[:60]}"
        scratch.mkdir()
        try:
            self._write(scratch / name)
            saved = (scratch / name).rename(self._folder / name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
        while self._kept:
            self._forget()
        return saved

    def _write(self, path: Path) -> None:
        writer, began_ns = BagWriter(path), self._kept[0][1] if self._kept else time.time_ns()
        try:
            for topic, _, data in self._latched.values():
                writer.write(topic, began_ns - 1, data)
            for message in self._kept:
                writer.write(*message)
            writer.close()
        finally:
            writer.abandon()

    def _make_room(self) -> int:
        """Return the next bag's number. Nothing but our own bags is counted or removed."""
        bags = sorted((int(found[1]), path) for path in self._folder.iterdir() if (found := _BAG.fullmatch(path.name)))
        used = self._bytes + _A_BAG
        for _, path in reversed(bags):
            used += sum(file.stat().st_size for file in path.glob("*"))
            if used > self._budget:
                shutil.rmtree(path)
        return bags[-1][0] + 1 if bags else 1

    def _forget(self) -> None:
        topic, _, data = message = self._kept.popleft()
        self._bytes -= len(data) + _A_MESSAGE
        if topic.latched:
            self._latched[topic.name] = message
