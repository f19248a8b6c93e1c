"""Writes a rosbag2 folder, stored as MCAP. What has been flushed can be read even if it is never closed."""

import os
from collections import Counter
from contextlib import suppress
from pathlib import Path

import yaml

from myodrive.errors import InputError
from myodrive.recordings.bag.metadata import METADATA_FILE, METADATA_KEY, describe_bag, offered_qos
from myodrive.recordings.bag.storage import BagTopic
from myodrive.recordings.bag.types import definition_of


def check_new_bag(path: Path) -> None:
    """Refuse a bag that cannot be made, or that would replace anything."""
    if os.path.lexists(path):
        raise InputError(f"'{path}' already exists, and a bag is never written over; choose a new name")
    if not os.path.isdir(path.parent):
        raise InputError(f"cannot write '{path}': its folder does not exist; create it or choose another path")
    if not os.access(path.parent, os.W_OK | os.X_OK):
        raise InputError(f"cannot write '{path}': its folder is read-only; choose another path")
    if len(os.fsencode(_file_name(path.name))) > os.pathconf(path.parent, "PC_NAME_MAX"):
        raise InputError(f"cannot write '{path}': its name is too long; choose a shorter one")


class BagWriter:
    """Any method may raise OSError, after which only `abandon` is of use."""

    def __init__(self, folder: Path) -> None:
        from mcap.writer import Writer

        folder.mkdir()
        self._path = folder / _file_name(folder.name)
        self._file = self._path.open("xb")
        self._mcap = Writer(self._file)
        self._mcap.start(profile="ros2")
        self._schemas: dict[str, int] = {}
        self._channels: dict[tuple[str, str], tuple[int, BagTopic]] = {}
        self._counts: Counter[BagTopic] = Counter()
        self._first_ns, self._last_ns = 2**63, 0

    @property
    def messages(self) -> int:
        return sum(self._counts.values())

    def write(self, topic: BagTopic, log_ns: int, data: bytes) -> None:
        channel, topic = self._channels.get((topic.name, topic.type)) or self._add(topic)
        self._mcap.add_message(channel, log_ns, data, log_ns)
        self._counts[topic] += 1
        self._first_ns, self._last_ns = min(self._first_ns, log_ns), max(self._last_ns, log_ns)

    def flush(self) -> None:
        self._mcap.flush()

    def close(self) -> None:
        described = describe_bag(self._path.name, self._counts, min(self._first_ns, self._last_ns), self._last_ns)
        self._mcap.flush()
        self._mcap.add_metadata("rosbag2", {"serialized_metadata": yaml.safe_dump(described)})
        self._mcap.finish()
        self._file.flush()
        os.fsync(self._file.fileno())
        self._file.close()
        scratch = self._path.with_name(f".{METADATA_FILE}")
        try:
            scratch.write_text(yaml.safe_dump({METADATA_KEY: described}, sort_keys=False), encoding="utf-8")
            scratch.replace(self._path.with_name(METADATA_FILE))
        finally:
            scratch.unlink(missing_ok=True)

    def abandon(self) -> None:
        with suppress(OSError):
            self._file.close()

    def _add(self, topic: BagTopic) -> tuple[int, BagTopic]:
        if topic.type not in self._schemas:
            definition = topic.definition or definition_of(topic.type)
            self._schemas[topic.type] = self._mcap.register_schema(topic.type, "ros2msg", definition.encode())
        notes = {"offered_qos_profiles": offered_qos(topic)}
        channel = self._mcap.register_channel(topic.name, "cdr", self._schemas[topic.type], notes)
        self._channels[topic.name, topic.type] = channel, topic
        return channel, topic


def _file_name(bag: str) -> str:
    return f"{bag}_0.mcap"
