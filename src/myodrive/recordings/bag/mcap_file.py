"""Reads an MCAP file by its index, or from the start where its writer did not live to add one."""

import heapq
import itertools
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from mcap.reader import SeekingReader
from mcap.records import Channel, Message, Schema
from mcap.stream_reader import StreamReader

from myodrive.recordings.bag.metadata import read_qos
from myodrive.recordings.bag.storage import BagTopic, Entry

_BATCH = 1000


class McapFile:
    def __init__(self, path: Path) -> None:
        self._path, self.unfinished = path, False
        self._schemas: dict[int, Schema] = {}
        self._channels: dict[int, Channel] = {}
        self._earliest_ns: list[int] = []  # Of each batch of messages and all after it, where there is no index.
        indexed = self._read_index()
        self.topics = [self._topic(self._channels[number]) for number in sorted(indexed or self._scan())]
        self._indexed = bool(indexed)

    def entries(self, topics: Collection[str]) -> Iterator[Entry]:
        if not self._indexed:
            yield from self._sorted(topics)
            return
        with self._path.open("rb") as file:
            for _, channel, message in SeekingReader(file, validate_crcs=True).iter_messages(list(topics)):
                yield Entry(channel.topic, message.log_time, message.data)

    def _read_index(self) -> set[int]:
        """Return the channels that have messages."""
        # Where the end is missing, any bytes at all are taken for the footer, and so any error may come of it.
        with self._path.open("rb") as file, suppress(Exception):
            summary = SeekingReader(file, record_size_limit=self._path.stat().st_size).get_summary()
            if summary and summary.chunk_indexes and summary.statistics:
                used = {number for number, count in summary.statistics.channel_message_counts.items() if count}
                if used <= summary.channels.keys():
                    self._schemas, self._channels = summary.schemas, summary.channels
                    return used
        return set()

    def _scan(self) -> set[int]:
        used = set()
        for index, message in enumerate(self._messages()):
            used.add(message.channel_id)
            if index % _BATCH == 0:
                self._earliest_ns.append(message.log_time)
            self._earliest_ns[-1] = min(self._earliest_ns[-1], message.log_time)
        self._earliest_ns = list(itertools.accumulate(reversed(self._earliest_ns), min))[::-1]
        return used

    def _sorted(self, topics: Collection[str]) -> Iterator[Entry]:
        """Hold each message back only until no earlier one is still to come."""
        held: list[tuple[int, int, Entry]] = []
        for index, message in enumerate(itertools.islice(self._messages(), _BATCH * len(self._earliest_ns))):
            while held and held[0][0] <= self._earliest_ns[index // _BATCH]:
                yield heapq.heappop(held)[-1]
            if (topic := self._channels[message.channel_id].topic) in topics:
                heapq.heappush(held, (message.log_time, index, Entry(topic, message.log_time, message.data)))
        yield from (entry for *_, entry in sorted(held))

    def _messages(self) -> Iterator[Any]:
        with self._path.open("rb") as file:
            records = StreamReader(file, validate_crcs=True, record_size_limit=self._path.stat().st_size).records
            next(records)  # The header, without which this is no MCAP file.
            try:
                for record in records:
                    if isinstance(record, Message) and record.channel_id in self._channels:
                        yield record
                    elif isinstance(record, Channel):
                        self._channels[record.id] = record
                    elif isinstance(record, Schema):
                        self._schemas[record.id] = record
            except Exception:  # The parser and each decompressor have their own errors for a record that is cut.
                self.unfinished = True

    def _topic(self, channel: Channel) -> BagTopic:
        schema = self._schemas.get(channel.schema_id)
        definition = schema.data.decode(errors="replace") if schema and schema.encoding == "ros2msg" else ""
        qos = read_qos(channel.metadata.get("offered_qos_profiles", ""))
        return BagTopic(channel.topic, schema.name if schema else "", *qos, definition)
