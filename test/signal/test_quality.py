import numpy as np
import pytest

from myodrive.signal.quality import FaultKind, SignalMonitor, SignalLimits
from myodrive.signal.stream import Block, SignalInfo

RAW = SignalInfo(200, ("a",))
ENVELOPE = SignalInfo(200, ("a",), signal="envelope")
SWELL = 500 + 400 * np.sin(np.arange(1000) / 50)[:, None]


def faults_when_still(info, calibration, level, rows=400):
    monitor = SignalMonitor(info, SignalLimits.learn(calibration, info))
    return monitor.check(Block(0, np.full((rows, 1), level)))[1]


@pytest.mark.parametrize("level", [0, 0.5, 1, 500, 187_500])
def test_raw_emg_that_stands_still_is_stuck_in_time_to_brake(level):
    first = faults_when_still(RAW, SWELL, level)[0]
    assert first.kind is FaultKind.STUCK
    assert first.time_s <= 0.15


def test_a_few_repeats_of_a_coarse_converter_are_no_fault():
    assert faults_when_still(RAW, SWELL, 0, rows=20) == []


@pytest.mark.parametrize("level", [0, 1023])
def test_an_envelope_may_rest_at_zero_and_saturate_only_if_its_calibration_did(level):
    assert faults_when_still(ENVELOPE, np.clip(3 * SWELL - 1000, 0, 1023), level) == []
    assert faults_when_still(ENVELOPE, SWELL, level) != []


def test_an_envelope_may_stand_still_between_its_extremes():
    assert faults_when_still(ENVELOPE, SWELL, 300) == []


@pytest.mark.parametrize("rail", [3.3, 4.9, 1023])
def test_an_envelope_pinned_at_a_rail_that_its_calibration_only_touched_is_stuck(rail):
    calibration = SWELL / 1000
    calibration[7] = rail
    assert faults_when_still(ENVELOPE, calibration, rail) != []
