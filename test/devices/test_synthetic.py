import numpy as np
import pytest
from scipy import signal as dsp

from myodrive.devices.synthetic import SyntheticMuscles, synthetic_recording
from support.recordings import perform


def spectrum(gesture):
    frequencies, power = dsp.welch(perform(SyntheticMuscles("face", 0), (gesture, 20)), 250, nperseg=250, axis=0)
    return frequencies, power.sum(axis=1)


def test_a_seed_decides_the_samples():
    first, again, other = (synthetic_recording("face", seed, 1, 0.5).samples for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert not np.allclose(first, other)


def test_a_contraction_is_band_limited():
    frequencies, power = spectrum("smile")
    in_band = power[(frequencies > 55) & (frequencies < 90)].mean()
    assert power[(frequencies > 1) & (frequencies < 8)].mean() < 0.02 * in_band
    assert power[frequencies > 121].mean() < 0.02 * in_band


def test_rest_carries_mains_hum():
    frequencies, power = spectrum("rest")
    assert frequencies[power.argmax()] == 50
    assert power.max() > 50 * np.median(power)


def test_neighbouring_electrodes_hear_the_same_muscles():
    correlation = np.corrcoef(perform(SyntheticMuscles("armband", 0), ("fist", 10)).T)
    assert correlation[0, 1] > 0.5
    assert correlation[0, 4] < 0.2


def test_a_contraction_ramps_up_and_down():
    cycles = perform(SyntheticMuscles("face", 0), *[("smile", 0.4), ("rest", 0.4)] * 100).reshape(100, 200, 2)
    level = cycles.std(axis=0).mean(axis=1)
    held, relaxed = level[70:100].mean(), level[170:].mean()
    assert held > 10 * relaxed
    assert level[:3].mean() < 0.4 * held
    assert level[100:103].mean() > 0.6 * held


@pytest.mark.parametrize(("gesture", "stronger"), [("lip_left", 0), ("lip_right", 1)])
def test_a_lip_is_heard_on_its_own_side(gesture, stronger):
    levels = perform(SyntheticMuscles("face", 0), (gesture, 2)).std(axis=0)
    assert levels[stronger] > 3 * levels[1 - stronger]
