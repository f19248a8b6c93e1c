import numpy as np
import pytest

from myodrive.signal.features import FEATURES, gain_direction, log_amplitude, log_covariance

WINDOWS = np.random.default_rng(0).standard_normal((5, 3, 40))


@pytest.mark.parametrize("name", FEATURES)
def test_a_change_of_unit_moves_features_along_the_gain_direction(name):
    moved = FEATURES[name](1000 * WINDOWS, 100.0) - FEATURES[name](WINDOWS, 0.1)
    np.testing.assert_allclose(moved, np.tile(np.log(1000) * gain_direction(name, 3), (5, 1)), atol=1e-9)


@pytest.mark.parametrize("name", FEATURES)
def test_silence_has_finite_features(name):
    assert np.isfinite(FEATURES[name](0 * WINDOWS, 0.1)).all()


def test_only_covariance_tells_one_muscle_from_two():
    signs = np.sign(WINDOWS[:1, :2])
    shared = signs[:, [0, 0]]
    np.testing.assert_allclose(log_amplitude(shared, 0.1), log_amplitude(signs, 0.1))
    assert log_covariance(shared, 0.1)[0, 1] > log_covariance(signs, 0.1)[0, 1] + 1
