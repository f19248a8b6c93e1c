import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.control.ramp import RampLimits, VelocityRamp
from myodrive.control.velocity import Velocity
from myodrive.errors import InputError

LIMITS = RampLimits()


def follow(script, step_s=0.02):
    """Return the velocities, shaped (steps, 2), for each target held for its number of steps in turn."""
    ramp = VelocityRamp(LIMITS)
    targets = [Velocity(speed, 2 * speed) for speed, steps in script for _ in range(steps)]
    return np.array([(0, 0), (0, 0), *(ramp.follow(target, step_s) for target in targets)])


@settings(derandomize=True, deadline=None, database=None, max_examples=200)
@given(
    script=st.lists(st.tuples(st.integers(-30, 80).map(lambda n: n / 100), st.integers(1, 60)), min_size=1, max_size=8),
    step_s=st.sampled_from([0.01, 0.02, 0.05]),
)
def test_acceleration_and_jerk_are_limited_whatever_is_asked(script, step_s):
    speeds = follow(script, step_s) / [1, 2]
    accelerations = np.diff(speeds, axis=0) / step_s
    assert np.abs(accelerations).max() <= LIMITS.max_braking_mps2 + 1e-6
    assert np.diff(np.abs(speeds), axis=0).max() / step_s <= LIMITS.max_acceleration_mps2 + 1e-6
    assert np.abs(np.diff(accelerations, axis=0)).max() / step_s <= LIMITS.max_jerk_mps3 + 1e-4
    assert (speeds[1:] * speeds[:-1] >= 0).all()


@pytest.mark.parametrize("step_s", [0.01, 0.02, 0.05])
@pytest.mark.parametrize("target", [0.8, 0.33, 0.01, -0.3])
def test_a_target_is_reached_without_overshoot_and_a_stop_is_exact(target, step_s):
    speeds = follow([(target, 200), (0, 100)], step_s)[:, 0]
    assert speeds[200] == pytest.approx(target)
    assert np.abs(speeds).max() <= abs(target) + 1e-9
    assert speeds[-1] == 0


def test_braking_is_quicker_than_starting():
    speeds = follow([(0.8, 100), (0, 100)])[:, 0]
    changing = (speeds > 0) & (speeds < 0.8 - 1e-9)
    assert changing[102:].sum() < 0.6 * changing[:102].sum()


def test_limits_that_brake_more_slowly_than_they_start_are_refused():
    with pytest.raises(InputError, match="braking must be quicker"):
        RampLimits(max_acceleration_mps2=1.5, max_braking_mps2=1)
