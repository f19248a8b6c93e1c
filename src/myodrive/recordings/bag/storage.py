"""What a bag's file gives back, whichever way it is stored."""

from collections.abc import Collection, Iterator
from typing import NamedTuple, Protocol


class BagTopic(NamedTuple):
    name: str  # In full, from the first slash.
    type: str  # As in std_msgs/msg/String.
    reliable: bool = True
    latched: bool = False
    definition: str = ""  # Of the type, where the file has it in the .msg form.


class Entry(NamedTuple):
    topic: str
    log_ns: int
    data: bytes


class Storage(Protocol):
    topics: list[BagTopic]  # Those with messages.
    unfinished: bool

    def entries(self, topics: Collection[str]) -> Iterator[Entry]:
        """Yield in order of log time, and in the order of writing where that is equal."""
