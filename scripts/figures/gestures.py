"""Measure the default gesture decoder, and how long it takes to wake the chair.

DATA holds a folder for each data set, with a folder for each person. WEIGHTS is the folder that
`scripts/verifier/build.py --left-out` fills, so that nobody is decoded by a verifier that has seen them.
"""

import argparse
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from myodrive.decoding.gesture.calibration import calibrate
from myodrive.decoding.gesture.profile import Profile
from myodrive.devices.stretches import RecordedMuscles
from myodrive.evaluation.metrics import score
from myodrive.evaluation.trace import trace
from myodrive.recordings.reading import read_recording
from myodrive.safety.sequences import SequenceParameters
from myodrive.safety.state import Mode
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import Block
from myodrive.tasks.gesture.replay import Pipeline, PipelineParameters

sys.path.append(str(Path(__file__).parents[1] / "verifier"))
from people import leave_out

SETTLE_S = {"sessions": 1.25, "everyday": 0.2}  # Cues are followed late, and brief gestures are soon over.
LEAD_IN_S, HOLD_S, PAUSE_S, MOST_TRIES = 3.0, 1.0, 1.3, 6


class Case(NamedTuple):
    folder: str
    later: str = "later*"
    first: str = "first.csv.gz"
    before: str = ""  # `refit`, a refit from `two` gestures, or the `wake` sequence, each from a short recording.
    shown: bool = False


CASES = {
    "armband": Case("armband"),
    "short": Case("armband", first="first-short.csv.gz"),
    "stranger": Case("armband", first="../others/*"),
    **{
        f"{folder}-{before or 'cold'}": Case(folder, before=before)
        for folder in ("shift", "sessions", "month")
        for before in ("", "wake", "two", "refit")
    },
    "everyday": Case("everyday"),
    "next-day": Case("everyday", "day2*"),
    "positions": Case("everyday", "positions*"),
    "chores": Case("everyday", "chore-*"),
    "untaught": Case("sessions", "mixed*", before="refit"),
    "untaught-cold": Case("sessions", "mixed*"),
    "untaught-wake": Case("sessions", "mixed*", before="wake"),
    "untaught-shown": Case("sessions", "mixed*", before="refit", shown=True),
    "untaught-month": Case("month", "mixed*", before="refit"),
    "veer": Case("month", "veer*", "first-combined.csv.gz"),
    "face": Case("face"),
}


def read(path: Path) -> Recording:
    return read_recording(path)[0]


@cache
def calibrated(paths: tuple[Path, ...], ignored: tuple[Path, ...]) -> Profile:
    return calibrate([*map(read, paths)], ignored=[*map(read, ignored)]).profile


def waking(profile: Profile, short: Recording) -> tuple[Pipeline, dict[str, float]]:
    """Try the sequence with stretches of that recording. The seconds run from its first gesture."""
    pipeline, muscles, rate = Pipeline(profile, PipelineParameters()), RecordedMuscles(short, 0), profile.info.rate
    sequence = [(gesture, HOLD_S) for gesture in SequenceParameters().sequences(profile.classes)[0]]
    now_s = -LEAD_IN_S
    for tries in range(MOST_TRIES + 1):
        for gesture, hold_s in [*sequence * bool(tries), (REST_NAME, PAUSE_S if tries else LEAD_IN_S)]:
            outcomes = pipeline.process(Block(now_s, muscles.emit(gesture, round(hold_s * rate))))
            now_s += hold_s
            if awake := [each.decision.time_s for each in outcomes if each.state.mode is Mode.DRIVING]:
                return pipeline, {"tries": tries, "wake_s": awake[0]}
    return pipeline, {"tries": np.inf, "wake_s": np.inf}


def sitting_figures(case: Case, profile: Profile, path: Path) -> dict[str, float]:
    recording, settle_s, figures, pipeline = read(path), SETTLE_S.get(case.folder, 0.3), {}, None
    if case.before:
        short = read(path.with_name(re.sub("^[a-z]+", "refit", path.name)))
        if case.before == "wake":
            pipeline, figures = waking(profile, short)
            recording = replace(recording, times=recording.times + 60)
        else:
            kept = [REST_NAME, *SequenceParameters().sequences(profile.classes)[0]]
            labels = np.where(np.isin(short.labels, kept) | (case.before == "refit"), short.labels, "")
            profile = calibrate([replace(short, labels=labels)], base=profile).profile
    if path.name.startswith("chore"):
        pipeline = Pipeline(profile, PipelineParameters())
    traced = trace(recording, profile, PipelineParameters(), pipeline=pipeline)
    if path.name.startswith("chore"):
        awake = any(outcome.state.mode is Mode.DRIVING for outcome in traced.outcomes)
        return {"moving": 100 * np.mean(traced.gestures != REST_NAME), "woken": awake}
    taught = replace(recording, labels=np.where(np.isin(recording.labels, profile.classes), recording.labels, ""))
    scores = vars(score([replace(traced, recording=taught)], settle_s)) | {
        "untaught": score([traced], settle_s).untaught
    }
    names = ("accuracy", "wrong", "missed", "untaught", "delay_ms")
    return {name: scores[name] for name in names if scores[name] is not None} | figures


def person_figures(case: Case, weights: Path, person: Path) -> list[dict[str, float]]:
    leave_out(person, weights)
    first = tuple(sorted(path.resolve() for path in person.glob(case.first)))
    profile = calibrated(first, (person / "other.csv.gz",) * case.shown)
    return [sitting_figures(case, profile, path) for path in sorted(person.glob(case.later))]


def summary(people: list[list[dict[str, float]]]) -> str:
    """Figures are means over people, but those of waking are over sittings."""
    means = {name: [np.mean([each[name] for each in person]) for person in people] for name in people[0][0]}
    words = [f"{name} {np.mean(values):.2f}" for name, values in means.items() if name not in ("tries", "wake_s")]
    if "accuracy" in means:
        words.append(f"worst {min(means['accuracy']):.1f}")
    if "tries" in means:
        tries, seconds = np.array([(each["tries"], each["wake_s"]) for person in people for each in person]).T
        counts = f"first try {sum(tries == 1)}, second {sum(tries == 2)}, never {sum(np.isinf(tries))} of {len(tries)}"
        words.append(f"median wake_s {np.median(seconds):.1f}; {counts}")
    return "  ".join(words)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("weights", type=Path, metavar="WEIGHTS")
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    arguments = parser.parse_args()
    with ProcessPoolExecutor(2) as pool:
        for name in arguments.cases or CASES:
            people = sorted((arguments.data / CASES[name].folder).glob("p*"))
            measured = pool.map(partial(person_figures, CASES[name], arguments.weights), people)
            print(f"{name:15}", summary([*measured]), flush=True)


if __name__ == "__main__":
    main()
