"""Fits a profile to labelled recordings, and refuses a signal that cannot be driven with."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from myodrive.decoding.discriminant import Discriminant
from myodrive.decoding.effort import EffortScale
from myodrive.decoding.examples import Examples, Stretch, cut_examples, filtered_stretches
from myodrive.decoding.profile import Profile, check_class_names, same_signal
from myodrive.errors import CalibrationRefusedError, InputError
from myodrive.signal.features import FEATURES, features_suited_to, gain_direction
from myodrive.signal.filters import FilterDesign, detect_mains
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.quality import SignalLimits
from myodrive.signal.recording import REST_NAME, Recording
from myodrive.signal.stream import Array, SignalInfo

WINDOW_S = 0.2
HOP_S = 0.02
MIN_WINDOWS = 10  # Of each class.
_CUE_LEAD_S = 1.0  # How late a muscle may follow its cue.
_FOLDS = 4
_MIN_HELD_OUT_REST = 0.6
_MIN_HELD_OUT_GESTURE = 0.6


@dataclass(frozen=True)
class Calibration:
    profile: Profile
    repetitions: dict[str, int]
    recall: dict[str, float]  # The share of each class that models fitted without it recognised.


def calibrate(recordings: Sequence[Recording], mains_hz: float | None = None) -> Calibration:
    """Fit a gesture profile. Without `mains_hz`, the stronger of 50 and 60 Hz at rest is removed."""
    info, classes = _common_signal(recordings), _classes(recordings)
    samples = np.concatenate([recording.samples for recording in recordings])
    _check_channels(samples, info)
    at_rest = np.concatenate([recording.labels == REST_NAME for recording in recordings])
    filters = FilterDesign.suited_to(info, mains_hz or detect_mains(samples[at_rest], info.rate))
    still = SignalLimits.learn(recordings)
    stretches = filtered_stretches(recordings, classes, lambda: Preprocessor(info, filters, still))

    window, hop = round(WINDOW_S * info.rate), int(HOP_S * info.rate + 1e-6)
    features, floor = features_suited_to(info), _floor(stretches)
    examples = cut_examples(stretches, window, hop, lambda windows: FEATURES[features](windows, floor))
    _check_amounts(examples, classes)
    gain = gain_direction(features, len(info.channels))

    def fit(chosen: Examples) -> Discriminant:
        return Discriminant.fit(features, floor, chosen.values, chosen.classes, gain)

    examples = _without_late_responses(examples, fit(examples), round(_CUE_LEAD_S * info.rate))
    recall = dict(zip(classes, _held_out_recall(examples, fit), strict=True))
    _check_contrast(recall)
    repetitions = {name: len(set(examples.repetitions[examples.classes == i])) for i, name in enumerate(classes)}
    # Few repetitions understate how much a gesture varies from one time to the next.
    model = fit(examples).widened(1 + 0.8 / min(repetitions.values()) ** 2)
    effort = EffortScale.fit(examples.amplitudes, examples.classes)
    return Calibration(Profile(info, filters, still, window, hop, classes, model, effort), repetitions, recall)


def _common_signal(recordings: Sequence[Recording]) -> SignalInfo:
    first = recordings[0]
    for other in recordings[1:]:
        if not same_signal(first.info, other.info):
            raise InputError(f"'{first.name}' has {first.info}, but '{other.name}' has {other.info}; use one sensor")
    return first.info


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


def _check_channels(samples: Array, info: SignalInfo) -> None:
    alive = np.fmax.reduce(samples, axis=0) > np.fmin.reduce(samples, axis=0)
    if not alive.all():
        dead = ", ".join(name for name, ok in zip(info.channels, alive, strict=True) if not ok)
        raise CalibrationRefusedError(
            f"no signal on {dead}; check those electrodes and leads, isolate the sensor from the mains, then record again"
        )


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


def _without_late_responses(examples: Examples, model: Discriminant, lead: int) -> Examples:
    """Drop the windows soon after a cue in which the muscle was still doing something else."""
    mistaken = model.judge(examples.values)[0].argmax(axis=1) != examples.classes
    late = mistaken & (examples.elapsed < lead)
    # A class that would lose half of itself is not late but indistinct, and the held-out check must see that.
    indistinct = np.bincount(examples.classes, late) > 0.5 * np.bincount(examples.classes)
    return examples[~late | indistinct[examples.classes]]


def _held_out_recall(examples: Examples, fit: Callable[[Examples], Discriminant]) -> list[float]:
    """Leave out whole repetitions, or where a class has only one, each quarter of it."""
    folds = examples.repetitions % _FOLDS
    members = [examples.classes == index for index in range(examples.classes.max() + 1)]
    for member in members:
        if len(set(folds[member])) == 1:
            folds[member] = np.arange(member.sum()) * _FOLDS // member.sum()
    right = np.zeros(len(folds), bool)
    for fold in set(folds):
        held = folds == fold
        right[held] = fit(examples[~held]).judge(examples.values[held])[0].argmax(axis=1) == examples.classes[held]
    return [float(right[member].mean()) for member in members]


def _check_contrast(recall: dict[str, float]) -> None:
    best_gesture = max(share for name, share in recall.items() if name != REST_NAME)
    if recall[REST_NAME] < _MIN_HELD_OUT_REST or best_gesture < _MIN_HELD_OUT_GESTURE:
        raise CalibrationRefusedError(
            f"the gestures cannot be told from rest (rest is recognised {recall[REST_NAME]:.0%} of the time, the best "
            f"gesture {best_gesture:.0%}); check the electrodes' contact, isolate the sensor from the mains, "
            "and record again"
        )
