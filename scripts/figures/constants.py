"""Measure what the gesture decoder's tuned constants are worth, by halving and doubling each. It takes ten minutes.

DATA and WEIGHTS are as for `gestures.py`. Each constant is tried on one sitting of every second person in the cases
that it bears on, and the rows are those of `docs/constants.md`.
"""

import argparse
import re
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
from gestures import CASES, SETTLE_S, Case, leave_out, read

from myodrive.decoding.gesture import tuning
from myodrive.decoding.gesture.calibration import calibrate
from myodrive.decoding.gesture.decoder import GestureClassifier
from myodrive.decoding.gesture.examples import filtered
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.evaluation.metrics import scored_samples
from myodrive.progress import Progress
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Block

_CASES = CASES | {"grid-cold": Case("grid", "later1*"), "grid-refit": Case("grid", "later2*", before="refit")}
_MYO = ("untaught", "shift-cold", "next-day", "chores")
# The cases, whether the verifier is on, and how the names of their constants begin. The first panel takes the others.
PANELS = {
    "Myo": (_MYO, True, ()),
    "one repetition": (("short",), True, ("FEW_",)),
    "by distance": (_MYO, False, ("CALIBRATION_", "PLAIN_", "CLEAN_", "CLUTTER_", "MAX_CLUTTER", "MAX_GESTURE_")),
    "face": (("face",), True, ("MIN_LEAD_", "SHAPE_", "RIPPLE_")),
    "grid": (("grid-cold", "grid-refit"), True, ("GRID_",)),
}
_IN_PROFILES = re.compile("DRIFT|SITTING|REFIT|FEW|LEVEL")

Setting = tuple[str, float]


def person_figures(case: Case, verify: bool, settings: list[Setting], weights: Path, person: Path) -> list[list[float]]:
    """Return the figures for each setting, with NaN for those that the case does not have."""
    leave_out(person, weights)
    path = min(person.glob(case.later))
    recording, settled = read(path), SETTLE_S.get(case.folder, 0.3)

    @cache
    def calibrated(_: Setting | None):
        ignored = [read(person / "other.csv.gz")] if case.shown else []
        profile = calibrate([read(person / case.first)], ignored=ignored).profile
        if case.before:
            profile = calibrate([read(path.with_name(re.sub("^[a-z]+", "refit", path.name)))], base=profile).profile
        return profile, Block(0, filtered(recording, profile.preprocessor()))

    def figures(setting: Setting) -> list[float]:
        with patch.object(tuning, *setting):
            profile, block = calibrated(setting if _IN_PROFILES.search(setting[0]) else None)
            made = GestureClassifier(profile, DecisionParameters(verify=verify)).process(block)
        acted, rows = np.array([each.gesture for each in made]), slice(profile.hop - 1, None, profile.hop)
        labels, scored, moving = recording.labels[rows], scored_samples(recording, settled)[rows], acted != REST_NAME
        taught = scored & np.isin(labels, profile.classes)
        shares = (moving & (acted != labels))[taught], ~moving[taught & (labels != REST_NAME)], moving[scored & ~taught]
        shares = ((), (), (), moving) if path.name.startswith("chore") else (*shares, ())
        return [100 * np.mean(each) if len(each) else np.nan for each in shares]

    return [*map(figures, settings)]


def scaled(constant: str, factor: float) -> float:
    return min(factor * getattr(tuning, constant), 1.0 if constant in ("REFIT_SHARE", "OWN_SPREAD") else np.inf)


def panel_of(constant: str) -> str:
    return next((name for name, (*_, starts) in PANELS.items() if constant.startswith(starts)), "Myo")


def cell(figures: np.ndarray) -> str:
    return " / ".join(f"{each:.{2 if index == 0 else 1}f}" for index, each in enumerate(figures) if not np.isnan(each))


def main() -> None:
    constants = [name for name in vars(tuning) if name.isupper()]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("weights", type=Path, metavar="WEIGHTS")
    parser.add_argument("constants", nargs="*", metavar="CONSTANT", help="default: all")
    arguments = parser.parse_args()
    with ProcessPoolExecutor(2) as pool:
        for panel, (cases, verify, _) in PANELS.items():
            names = [name for name in arguments.constants or constants if panel_of(name) == panel]
            if not names:
                continue
            settings = [(name, scaled(name, factor)) for name in names for factor in (0.5, 2)]
            settings.append(("TAILS", tuning.TAILS))
            by_case = []
            with Progress() as progress:
                for name in cases:
                    progress.show(panel, len(by_case) / len(cases))
                    work = partial(person_figures, _CASES[name], verify, settings, arguments.weights)
                    by_case.append(
                        np.mean([*pool.map(work, sorted((arguments.data / _CASES[name].folder).glob("p*"))[::2])], 0)
                    )
            *changed, usual = np.ma.masked_invalid(by_case).mean(axis=0).filled(np.nan)
            print(f"| **{panel}**, as tuned | {cell(usual)} | |")
            for name, half, double in zip(names, changed[::2], changed[1::2], strict=True):
                print(f"| `{name}` | {cell(half)} | {cell(double)} |", flush=True)


if __name__ == "__main__":
    main()
