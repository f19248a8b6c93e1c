"""Runs each profile over each recording, and holds what came of it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from functools import partial
from typing import Any

from myodrive.decoding.gesture.profile import Profile
from myodrive.errors import InputError
from myodrive.evaluation.drive import RecordedDrive
from myodrive.evaluation.metrics import Scores, check_labelled, score, scored_samples
from myodrive.evaluation.roc import Roc, roc_curves
from myodrive.evaluation.trace import Trace, trace
from myodrive.progress import Progress
from myodrive.signal.recording import Recording
from myodrive.tasks.gesture.replay import PipelineParameters


@dataclass(frozen=True)
class Result:
    """One profile's. `traces` has every recording, and `scored` those with labels; without any, `scores` is None."""

    name: str
    profile: Profile
    traces: list[Trace]
    scored: list[Trace]
    scores: Scores | None
    curves: dict[str, Roc | None]


@dataclass(frozen=True)
class Evaluation:
    recordings: Sequence[Recording]
    drives: Sequence[RecordedDrive]
    results: list[Result]
    settle_s: float

    @property
    def collisions(self) -> int | None:
        """The total, where every drive could tell."""
        counts = [drive.collisions for drive in self.drives if drive.collisions is not None]
        return sum(counts) if counts and len(counts) == len(self.drives) else None

    def to_dict(self) -> dict[str, Any]:
        """The first profile's figures stand at the top too, so the shape is the same for one and for several."""
        unscored = dict.fromkeys([*(field.name for field in fields(Scores)), "auc"])
        unscored["samples"] = sum(len(recording.times) for recording in self.recordings)
        figures = [_figures(result) | {"samples": unscored["samples"]} for result in self.results]
        return {
            **unscored,
            **(figures[0] if figures else {}),
            "profiles": [{"profile": r.name} | unscored | own for r, own in zip(self.results, figures, strict=True)],
            "collisions": self.collisions,
            "drives": [_drive_figures(drive) for drive in self.drives],
        }


def evaluate(
    recordings: Sequence[Recording],
    drives: Sequence[RecordedDrive],
    profiles: Sequence[tuple[str, Profile]],
    parameters: PipelineParameters,
    settle_s: float,
    progress: Progress,
) -> Evaluation:
    """A drive is worth reporting without labels or a profile. Any other recording needs both."""
    driven = {drive.name for drive in drives}
    for recording in recordings:
        for name, profile in profiles:
            try:
                profile.check_fits(recording.info, f"'{recording.name}'")
            except InputError as error:
                raise InputError(f"'{name}': {error}") from None
        if recording.name not in driven:
            if not profiles:
                raise InputError(f"'{recording.name}' is no drive's bag, so it needs a profile to score; add --profile")
            check_labelled(recording, settle_s)

    results = []
    for name, profile in profiles:
        traces = [
            trace(each, profile, parameters, partial(progress.show, f"{name} on {each.name}")) for each in recordings
        ]
        scored = [each for each in traces if scored_samples(each.recording, settle_s).any()]
        scores, curves = (score(scored, settle_s), roc_curves(scored, settle_s)) if scored else (None, {})
        results.append(Result(name, profile, traces, scored, scores, curves))
    return Evaluation(recordings, drives, results, settle_s)


def _figures(result: Result) -> dict[str, Any]:
    auc = {name: curve.auc if curve else None for name, curve in result.curves.items()}
    return asdict(result.scores) | {"auc": auc} if result.scores else {}


def _drive_figures(drive: RecordedDrive) -> dict[str, Any]:
    return {
        "recording": drive.name,
        "course": drive.course.name if drive.course else None,
        "completed": drive.completed,
        "time_s": drive.time_s,
        "distance_m": round(drive.distance_m, 3),
        "path_from": drive.path_from,
        "collisions": drive.collisions,
        "stops": [asdict(stop) for stop in drive.stops],
    }
