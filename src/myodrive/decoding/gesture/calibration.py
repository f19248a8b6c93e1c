"""Fits a gesture profile to labelled recordings, and refuses a signal that cannot be driven with."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from myodrive.decoding.gesture import review
from myodrive.decoding.gesture.discriminant import Discriminant, Statistics, statistics
from myodrive.decoding.gesture.effort import EffortScale
from myodrive.decoding.gesture.examples import Examples, Stretch, cut_examples, filtered, filtered_stretches
from myodrive.decoding.gesture.placement import is_ring
from myodrive.decoding.gesture.profile import Profile, check_class_names
from myodrive.decoding.gesture.starter import is_marked
from myodrive.decoding.recording_checks import check_channels, common_signal
from myodrive.errors import CalibrationRefusedError, InputError
from myodrive.signal.features import dense_grid, describe, features_suited_to
from myodrive.signal.filters import FilterDesign, detect_mains
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.quality import SignalLimits
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import Array

WINDOW_S = 0.2
HOP_S = 0.02
MIN_WINDOWS = 10  # Of each class.
_ENOUGH_REPETITIONS = 3


@dataclass(frozen=True)
class Calibration:
    profile: Profile
    repetitions: dict[str, int]  # Of the classes that were recorded. The confusion and the stretches are in this order.
    confusion: Array  # The share of each class (row) taken for each other by models fitted without it.
    advice: list[str]
    stretches: list[Stretch]

    @property
    def recall(self) -> dict[str, float]:
        return dict(zip(self.repetitions, self.confusion.diagonal().tolist(), strict=True))


def calibrate(
    recordings: Sequence[Recording],
    mains_hz: float | None = None,
    base: Profile | None = None,
    ignored: Sequence[Recording] = (),
    band_hz: tuple[float, float] | None = None,
) -> Calibration:
    """Fit a gesture profile, or refit `base`. Without `mains_hz`, the stronger of 50 and 60 Hz at rest is removed."""
    info, classes = common_signal([*recordings, *ignored]), _classes(recordings)
    if base:
        _check_refit(base, recordings[0], classes)
    samples = np.concatenate([recording.samples for recording in recordings])
    check_channels(samples, info)
    at_rest = np.concatenate([recording.labels == REST_NAME for recording in recordings])
    filters = base.filters if base else FilterDesign.suited_to(info, detect_mains(samples[at_rest], info.rate))
    filters = FilterDesign(mains_hz or filters.mains_hz, filters.band_hz and (band_hz or filters.band_hz))
    limits = SignalLimits.learn(recordings)
    window, hop = round(WINDOW_S * info.rate), int(HOP_S * info.rate + 1e-6)
    stretches = filtered_stretches(recordings, classes, window, lambda: Preprocessor(info, filters, limits))

    few = np.bincount([stretch.class_index for stretch in stretches])[1:].min() < _ENOUGH_REPETITIONS
    features = base.discriminant.features if base else features_suited_to(info, few)
    floor = base.discriminant.floor if base else _floor(stretches)
    grid = base.discriminant.grid if base else dense_grid(info)
    examples = cut_examples(stretches, window, hop, lambda windows: describe(windows, features, floor, grid))
    _check_amounts(examples, classes)
    examples = review.without_late_responses(examples, info.rate)
    confusion = review.held_out_confusion(examples, len(classes))
    review.check_contrast(confusion, classes)
    repetitions = {name: len(set(examples.repetitions[examples.classes == i])) for i, name in enumerate(classes)}
    effort = EffortScale.fit(examples.amplitudes, examples.classes)
    if base:
        discriminant, effort = refitted(base, classes, statistics(examples.values, examples.classes), effort)
    else:
        discriminant = Discriminant.fit(features, floor, len(info.channels), is_ring(info), _sittings(examples), grid)
        discriminant = discriminant.widened(min(repetitions.values()))
    profile = Profile(info, filters, limits, window, hop, base.classes if base else classes, discriminant, effort)
    advice = review.advice(confusion, classes, few=not base and min(repetitions.values()) < _ENOUGH_REPETITIONS)
    return Calibration(_ignoring(profile, examples, ignored), repetitions, confusion, advice, stretches)


def refitted(
    base: Profile, recorded: tuple[str, ...], new: Statistics, effort: EffortScale
) -> tuple[Discriminant, EffortScale]:
    """A gesture that was not recorded keeps its effort scale, turned with the band and grown as the others have."""
    rows = [base.classes.index(name) for name in recorded]
    patterns = base.discriminant.placement_in(new[0], np.array(rows)).of_channels(base.effort.patterns)
    patterns *= effort.patterns[1:].sum() / patterns[rows[1:]].sum()
    patterns[rows] = effort.patterns
    return base.discriminant.refitted(new, rows, len(base.classes)), EffortScale(patterns)


def _sittings(examples: Examples) -> list[Statistics]:
    """Recordings are sittings if each holds every class. Otherwise they are pieces of one."""
    sittings = [examples[examples.sittings == index] for index in np.unique(examples.sittings)]
    classes = examples.classes.max() + 1
    whole = all(np.bincount(each.classes, minlength=classes).min() >= MIN_WINDOWS for each in sittings)
    return [statistics(each.values, each.classes) for each in (sittings if whole else [examples])]


def _ignoring(profile: Profile, examples: Examples, ignored: Sequence[Recording]) -> Profile:
    """Learn the part of those recordings that is not taken for rest already."""
    if not ignored:
        return profile
    signals = [filtered(recording, profile.preprocessor()) for recording in ignored]
    stretches = [Stretch(0, 0, 0, samples, samples[:0]) for samples in signals]
    values = cut_examples(stretches, profile.window, profile.hop, profile.discriminant.describe).values
    if len(values) < MIN_WINDOWS:
        raise InputError(f"'{ignored[0].name}' holds too little clean signal to ignore; record some seconds of it")
    active = values[review.guesses(examples, values) > 0]
    return (
        replace(profile, discriminant=profile.discriminant.ignoring(active)) if len(active) >= MIN_WINDOWS else profile
    )


def _check_refit(base: Profile, recording: Recording, classes: tuple[str, ...]) -> None:
    base.check_fits(recording.info, f"'{recording.name}'")
    if unknown := [name for name in classes if name not in base.classes]:
        raise InputError(
            f"the base profile has {', '.join(base.classes)}, but the refit also has {', '.join(unknown)}; "
            "record only the same gestures or some of them, or calibrate without --base"
        )
    if is_marked(base):
        check_whole_refit(base, classes, "the starter profile")


def check_whole_refit(base: Profile, recorded: Collection[str], what: str) -> None:
    if missing := [name for name in base.classes if name not in recorded]:
        raise InputError(f"a refit of {what} needs every gesture; record {', '.join(missing)} too")


def _classes(recordings: Sequence[Recording]) -> tuple[str, ...]:
    names: set[str] = set()
    for recording in recordings:
        if not recording.label_names():
            raise InputError(f"'{recording.name}' has no labels; add a 'label' column that names each gesture and rest")
        names.update(recording.label_names())
    classes = (REST_NAME, *sorted(names - {REST_NAME}))
    check_class_names(classes)
    where = f"'{recordings[0].name}'" if len(recordings) == 1 else "the calibration"
    if REST_NAME not in names:
        raise InputError(
            f"{where} has no 'rest' among its labels ({', '.join(classes[1:])}), so the chair could never stop; "
            "record some seconds of relaxed muscles and label them rest"
        )
    if len(classes) == 1:
        raise InputError(f"{where} holds only rest; record and label at least one gesture")
    return classes


def _floor(stretches: Sequence[Stretch]) -> float:
    """Return an amplitude below the noise at rest, or where rest is a true zero, far below the gestures."""

    def level(chosen: Sequence[Stretch]) -> float:
        samples = np.concatenate([stretch.samples for stretch in chosen]).astype(float)
        usable = samples[np.isfinite(samples).all(axis=1)]
        if not len(usable):
            raise CalibrationRefusedError("a channel is flat or missing throughout; check the leads, then record again")
        return float(np.median(np.sqrt(np.mean(usable**2, axis=0))))

    return max(0.5 * level([s for s in stretches if s.class_index == 0]), 0.02 * level(stretches))


def _check_amounts(examples: Examples, classes: tuple[str, ...]) -> None:
    for name, count in zip(classes, np.bincount(examples.classes, minlength=len(classes)), strict=True):
        if count < MIN_WINDOWS:
            raise InputError(
                f"there is too little clean signal labelled '{name}'; hold each gesture for a second or more"
            )
