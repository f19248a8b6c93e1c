"""Cuts the recordings that the verifier learns from into single movements, by person and sitting."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.ndimage import uniform_filter1d

from myodrive.decoding.gesture import verifier
from myodrive.decoding.gesture.examples import filtered
from myodrive.decoding.gesture.verifier import LANDMARKS, WEIGHTS_FILE
from myodrive.recordings.reading import read_recording
from myodrive.signal.filters import FilterDesign
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.quality import SignalLimits
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array, runs

SETS = ("sessions", "month")  # Only their licences allow it.
GROUPS = 3  # No episode mixes two groups of people, so a group can be left out.
# Lengths are in samples, at 200 a second.
_CLIP, _LEAD_IN, _EDGE = 300, 30, 20


class Movement(NamedTuple):
    samples: Array  # (samples, channels), filtered
    onset: int = 0  # Zero if it is under way from the first sample.


Sitting = dict[str, list[Movement]]


def groups(data: Path) -> dict[Path, int]:
    """Return each person's folder and group."""
    people = [person for name in SETS for person in sorted(data.glob(f"{name}/p*"))]
    return {person: index % GROUPS for index, person in enumerate(people)}


def leave_out(person: Path, folder: Path) -> None:
    """From now on this process decodes with weights that have not seen that person."""
    group = groups(person.parents[1]).get(person)
    verifier.WEIGHTS_FILE = WEIGHTS_FILE if group is None else folder / f"without-{group}.npz"
    verifier.shipped_weights.cache_clear()


def sittings(person: Path) -> list[Sitting]:
    """Return those in which rest and every landmark can be seen. A file's number tells its sitting."""
    limits = SignalLimits.learn([read_recording(person / "first.csv.gz")[0]])
    found: dict[str, Sitting] = defaultdict(lambda: defaultdict(list))
    for path in sorted(person.glob("*.csv.gz")):
        recording = read_recording(path)[0]
        filters = FilterDesign.suited_to(recording.info, 50)
        samples = np.nan_to_num(filtered(recording, Preprocessor(recording.info, filters, limits)))
        labels = _cues_of_other(len(samples)) if path.name.startswith("other") else recording.labels
        for name, movement in (_cued if person.parent.name == "sessions" else _clips)(samples, labels):
            if "+" in name or not path.name.startswith(("first-", "veer")):  # Their other clips are in other files too.
                found[re.sub(r"\D", "", path.name)][name].append(movement)
    return [dict(each) for each in found.values() if {REST_NAME, *LANDMARKS} <= set(each)]


def _cues_of_other(count: int) -> Array:
    """That file has no labels, but keeps the others' pace of 5 s on and 5 s off."""
    hold = (np.arange(count) - 500) // 1000
    return np.where(
        (hold % 2 == 0) & (hold < 12), np.array(["ulnar", "pronation", "supination"])[hold // 2 % 3], REST_NAME
    )


def _clips(samples: Array, labels: Array) -> Iterator[tuple[str, Movement]]:
    for start, stop in runs(labels):
        yield str(labels[start]), Movement(samples[start + _EDGE : stop])


def _cued(samples: Array, labels: Array) -> Iterator[tuple[str, Movement]]:
    """A muscle follows its cue late, so the onset is found from the loudness."""
    loudness = np.sqrt(uniform_filter1d(np.square(samples, dtype=float).mean(axis=1), 16).clip(0))
    quiet = np.quantile(loudness[labels == REST_NAME], 0.35)
    for start, stop in runs(labels):
        name, end = str(labels[start]), stop - _EDGE
        if stop - start < 1.5 * _CLIP:
            continue
        if name == REST_NAME:
            yield name, Movement(samples[max(start + _CLIP, stop - 500) : end])
            continue
        held = np.median(loudness[stop - _CLIP : stop])
        delay = int(np.argmax(loudness[start:stop] > (quiet + held) / 2))
        if held > 1.8 * quiet and 10 < delay < 350:
            yield name, Movement(samples[start + delay - _LEAD_IN : end], _LEAD_IN)
        elif held > 1.2 * quiet:
            yield name, Movement(samples[min(start + max(_CLIP, delay + 40), stop - _CLIP) : end])
