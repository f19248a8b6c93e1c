"""Fits a push profile to recordings labelled contact and recovery."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from myodrive.decoding.calibration import common_signal
from myodrive.decoding.push.levels import LevelMeter
from myodrive.decoding.push.profile import CONTACT, RECOVERY, PushProfile
from myodrive.decoding.push.rule import OWN_RULE, Rule
from myodrive.signal.filters import FilterDesign
from myodrive.signal.preprocessor import Preprocessor
from myodrive.signal.quality import SignalLimits
from myodrive.signal.recording import Recording


@dataclass(frozen=True)
class PushCalibration:
    profile: PushProfile


def calibrate_push(
    recordings: Sequence[Recording], model: str | None = None, mains_hz: float | None = None
) -> PushCalibration:
    info, limits = common_signal(recordings), SignalLimits.learn(recordings)
    filters = FilterDesign.suited_to(info, mains_hz or 50.0)
    parts = []
    for recording in recordings:
        preprocessor, meter = Preprocessor(info, filters, limits), LevelMeter(info)
        for block, rows in recording.blocks():
            found, ends = meter.process(preprocessor.process(block)[0])
            parts.append((found, recording.labels[rows][ends]))
    levels, labels = map(np.concatenate, zip(*parts, strict=True))
    resting = np.nanmedian(levels[labels == RECOVERY], axis=0)
    strong = np.nanquantile(levels[labels == CONTACT], 0.95, axis=0)
    rule = Rule(OWN_RULE, resting + 0.2 * (strong - resting), resting + 0.15 * (strong - resting))
    return PushCalibration(PushProfile(info, filters, limits, rule, resting, strong))
