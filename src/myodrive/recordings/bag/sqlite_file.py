"""Reads a .db3 file, of any distribution's schema."""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import closing
from pathlib import Path

from myodrive.recordings.bag.metadata import read_qos
from myodrive.recordings.bag.storage import BagTopic, Entry


class SqliteFile:
    def __init__(self, path: Path) -> None:
        # A killed recorder leaves its newest messages in a log, which an immutable database would not look at.
        self.unfinished = Path(f"{path}-wal").exists()
        self._address = f"{path.absolute().as_uri()}?{'mode=ro' if self.unfinished else 'immutable=1'}"
        with closing(sqlite3.connect(self._address, uri=True)) as database:
            database.row_factory = sqlite3.Row
            used = "SELECT * FROM topics WHERE EXISTS (SELECT 1 FROM messages WHERE topic_id = topics.id)"
            rows = [dict(row) for row in database.execute(used)]
        self._names = {row["id"]: row["name"] for row in rows}
        self.topics = [
            BagTopic(row["name"], row["type"], *read_qos(row.get("offered_qos_profiles") or "")) for row in rows
        ]

    def entries(self, topics: Collection[str]) -> Iterator[Entry]:
        wanted = [number for number, name in self._names.items() if name in topics]
        marks = ",".join("?" * len(wanted))
        query = f"SELECT topic_id, timestamp, data FROM messages WHERE topic_id IN ({marks}) ORDER BY timestamp, id"
        with closing(sqlite3.connect(self._address, uri=True)) as database:
            for number, log_ns, data in database.execute(query, wanted):
                yield Entry(self._names[number], log_ns, data)
