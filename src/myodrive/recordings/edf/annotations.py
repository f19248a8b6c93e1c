"""EDF+ annotations: the time of each data record, and labels."""

import math
import re
from pathlib import Path

import numpy as np

from myodrive.errors import InputError
from myodrive.recordings.edf.header import Header, record_batches
from myodrive.recordings.opened import Warnings, tidy_label
from myodrive.recordings.schedule import Cue, Schedule
from myodrive.signal.stream import Array

MAX_ANNOTATIONS = 100_000
# An onset, perhaps a duration, and texts that each end in byte 20.
_LIST = re.compile(rb"([-+]\d{1,12}(?:\.\d*)?)(?:\x15(\d{1,12}(?:\.\d*)?))?\x14([^\0]*)")
_BOOKKEEPING = re.compile(r"recording (start|end)(s|ed)?", re.IGNORECASE)


def record_onsets_s(header: Header, records: Array) -> Array:
    """Return (records,), with NaN for one that does not say when it began."""
    first = next((signal for signal in header.signals if signal.holds_annotations), None)
    if first is None:
        return np.full(len(records), np.nan)
    matches = (_LIST.match(row.tobytes()) for row in first.bytes_in(records))
    return np.array([float(match[1]) if match else np.nan for match in matches])


def read_annotations(path: Path, header: Header, warnings: Warnings) -> Schedule:
    """Times count from the first sample. An annotation may be stored in any record, so this takes a pass of its own."""
    signals = [signal for signal in header.signals if signal.holds_annotations]
    cues: list[Cue] = []
    origin_s = None
    for records in record_batches(path, header) if signals else ():
        if origin_s is None:
            origin_s = float(np.nan_to_num(record_onsets_s(header, records[:1])[0]))
        lists = b"\0".join(row.tobytes() for signal in signals for row in signal.bytes_in(records))
        for onset, duration, texts in _LIST.findall(lists):
            start_s = float(onset) - origin_s
            label = tidy_label(texts.strip(b"\x14").partition(b"\x14")[0].decode(errors="replace"))
            if label and not _BOOKKEEPING.fullmatch(label):
                cues.append(Cue(start_s, start_s + (float(duration or 0) or math.inf), label))
        if len(cues) > MAX_ANNOTATIONS:
            raise InputError(f"it has over {MAX_ANNOTATIONS:,} annotations; give the labels with --cues or --label")
    spans = [cue for cue in cues if cue.end_s < math.inf]
    if 0 < len(spans) < len(cues):
        warnings.add(f"{len(cues) - len(spans)} annotations without a duration are not used as labels")
    return Schedule(spans or cues)
