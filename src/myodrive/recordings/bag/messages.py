"""Reads a graph's topics from a bag, whatever namespace the graph had."""

import os
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from myodrive.files import existing
from myodrive.recordings.bag.folder import SUFFIXES, Bag
from myodrive.recordings.bag.types import deserialised
from myodrive.recordings.opened import Warnings, naming


def is_bag(path: str | Path) -> bool:
    """Whether a path is to be read as a bag. No other recording is a folder."""
    return os.path.isdir(os.path.expanduser(path)) or str(path).endswith(SUFFIXES)


def read_messages(
    path: str | Path, names: Collection[str], topic: str | None = None
) -> Iterator[tuple[str, float, Any]]:
    """Yield each message's name as in `names`, its log time in seconds, and the message, in order of log time.

    Where the bag holds several graphs, `topic` is the EMG of the one to read. Otherwise it is the outermost.
    """
    found_at = existing(path, "bag")
    with naming(found_at):
        bag = Bag(found_at, Warnings())
    emg = next(iter(ending_in(topic or "emg/raw", bag.topics)), "")
    wanted = {found: name for name in names if (found := find_beside(emg, name, bag.topics))}
    for full_name, log_ns, data in bag.entries(wanted):
        if (message := deserialised(data, bag.topics[full_name].type)) is not None:
            yield wanted[full_name], log_ns / 1e9, message


def ending_in(name: str, topics: Collection[str]) -> list[str]:
    """Return the topics that a name may stand for, the outermost first."""
    matching = (topic for topic in topics if topic == name or topic.endswith(f"/{name}"))
    return sorted(matching, key=lambda topic: (topic.count("/"), topic))


def find_beside(emg: str, name: str, topics: Collection[str]) -> str | None:
    """Return the full name of a topic in the same graph as the topic `emg`."""
    found = ending_in(name, topics)
    if emg and not name.startswith("/"):
        around = [topic for topic in reversed(found) if emg.startswith(topic.removesuffix(name))]
        # Our own driver's topic tells the namespace exactly. Another's may lie anywhere below it.
        own = emg.removesuffix("emg/raw") + name
        found = [topic for topic in around if topic == own or not emg.endswith("/emg/raw")]
    return next(iter(found), None)
