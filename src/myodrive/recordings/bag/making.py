"""Makes a bag from a recording or from another bag, whole or not at all."""

import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.bag.storage import BagTopic
from myodrive.recordings.bag.types import IMAGE, STRING, typestore
from myodrive.recordings.bag.writer import BagWriter, check_new_bag
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, SignalInfo, runs

_BLOCK_S = 0.02  # As a driver sends them, so that the bag can be played into a graph.
_INFO, _CUE = (BagTopic(name, STRING, latched=True) for name in ("/emg/info", "/cue"))
_RAW = BagTopic("/emg/raw", IMAGE)

Logged = tuple[BagTopic, int, bytes]  # With the log time in nanoseconds.


def write_bag(path: Path, messages: Iterable[Logged]) -> None:
    check_new_bag(path)
    try:
        with tempfile.TemporaryDirectory(prefix=".myodrive-", dir=path.parent) as scratch:
            writer = BagWriter(Path(scratch, path.name))
            try:
                for message in messages:
                    writer.write(*message)
                writer.close()
            finally:
                writer.abandon()
            if not writer.messages:
                raise InputError(f"nothing could be read for '{path}'; check the recording with myodrive inspect")
            Path(scratch, path.name).rename(path)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}; free some space or choose another path") from error


def as_messages(info: SignalInfo, parts: Iterable[Recording]) -> Iterator[Logged]:
    """Yield what `emg_driver` would publish."""
    cue = None
    for part in parts:
        for block, rows in part.blocks(max(1, round(_BLOCK_S * info.rate))):
            labels, times = part.labels[rows], part.times[rows]
            for start, stop in runs(labels):
                stamp_ns, last_ns = round(times[start] * 1e9), round(times[stop - 1] * 1e9)
                if cue is None:
                    yield _INFO, stamp_ns, _text(info.to_json())
                if labels[start] != cue:
                    cue = str(labels[start])
                    yield _CUE, stamp_ns, _text(cue)
                # Just after its last sample, and so after its own cue and before the next.
                yield _RAW, last_ns + 1000, _image(stamp_ns, block.samples[start:stop])


def _text(text: str) -> bytes:
    return bytes(typestore().serialize_cdr(typestore().types[STRING](text), STRING))


def _image(stamp_ns: int, samples: Array) -> bytes:
    types = typestore().types
    header = types["std_msgs/msg/Header"](types["builtin_interfaces/msg/Time"](*divmod(stamp_ns, 10**9)), "")
    rows, channels = samples.shape
    data = np.frombuffer(samples.astype("<f4").tobytes(), np.uint8)
    return bytes(typestore().serialize_cdr(types[IMAGE](header, rows, channels, "32FC1", 0, 4 * channels, data), IMAGE))
