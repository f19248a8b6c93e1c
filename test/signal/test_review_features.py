"""Each feature against a computation that shares no code with it."""

import math
from itertools import accumulate, pairwise

import numpy as np
import pytest
from scipy.signal import periodogram

from myodrive.signal import review_features as features
from support.needs import module

RATE, THRESHOLD = 200, 0.7
WINDOWS = np.random.default_rng(0).normal(0.2, 1, (3, 2, 40))
HZ = np.arange(21) * RATE / 40


def each(compute, windows=WINDOWS):
    return np.array([[compute(list(channel)) for channel in window] for window in windows])


def power(x):
    return periodogram(x, RATE, detrend=False, scaling="spectrum")[1]


def turns(x):
    triples = zip(x, x[1:], x[2:], strict=False)
    return sum((b > max(a, c) or b < min(a, c)) and max(abs(b - a), abs(b - c)) >= THRESHOLD for a, b, c in triples)


def crossings(x):
    return sum((a > 0) != (b > 0) and abs(a - b) >= THRESHOLD for a, b in pairwise(x))


def median_hz(x):
    return next(hz for hz, below in zip(HZ, accumulate(power(x)), strict=True) if below >= sum(power(x)) / 2)


CASES = {
    "MAV": (features.mean_absolute_value, lambda x: sum(map(abs, x)) / len(x)),
    "RMS": (features.root_mean_square, lambda x: math.hypot(*x) / math.sqrt(len(x))),
    "IEMG": (features.integrated_emg, lambda x: sum(map(abs, x))),
    "WL": (features.waveform_length, lambda x: sum(abs(b - a) for a, b in pairwise(x))),
    "SSC": (lambda w: features.slope_sign_changes(w, THRESHOLD), turns),
    "ZC": (lambda w: features.zero_crossings(w, THRESHOLD), crossings),
    "MNF": (
        lambda w: features.mean_frequency(features.power_spectrum(w), HZ),
        lambda x: np.average(HZ, weights=power(x)),
    ),
    "MDF": (lambda w: features.median_frequency(features.power_spectrum(w), HZ), median_hz),
    "MNP": (lambda w: features.mean_power(features.power_spectrum(w)), lambda x: sum(power(x)) / len(HZ)),
}


@pytest.mark.parametrize("name", CASES)
def test_a_feature_equals_its_definition(name):
    ours, theirs = CASES[name]
    np.testing.assert_allclose(ours(WINDOWS), each(theirs))


def test_the_spectrum_of_an_odd_length_is_scipys():
    np.testing.assert_allclose(features.power_spectrum(WINDOWS[..., :39]), each(power, WINDOWS[..., :39]))


def test_wavelet_energies_are_those_of_pywavelets():
    pywt = module("pywt")
    theirs = each(lambda x: [sum(band**2) for band in pywt.wavedec(x, "db2", "periodization", level=3)[::-1]])
    np.testing.assert_allclose(features.wavelet_energies(WINDOWS), theirs)


def test_silence_has_finite_features():
    values = features.review_features(np.zeros((1, 2, 40)), RATE, 0.1)
    assert values.shape == (1, 26)
    assert np.isfinite(values).all()
