import numpy as np

from myodrive.signal.quality import SignalLimits
from myodrive.signal.quality.faults import Verdict
from myodrive.signal.quality.window_checks import WindowChecks
from myodrive.signal.stream import SignalInfo
from support.recordings import unlabelled

INFO = SignalInfo(500, tuple(f"emg{n}" for n in range(1, 65)), grid="16x4")


def signal(*levels):
    """Return a second at each level."""
    return np.repeat(levels, 500)[:, None] * np.random.default_rng(0).standard_normal((500 * len(levels), 64))


def doubted(samples, rows=10_000):
    checks = WindowChecks(INFO, SignalLimits.learn([unlabelled(INFO, signal(1, 20))]))
    verdicts = [checks.judge(samples[start : start + rows]) for start in range(0, len(samples), rows)]
    return np.concatenate(verdicts) == Verdict.DOUBTFUL


def test_an_electrode_that_is_noisy_at_rest_is_doubted_through_a_gesture_until_it_is_quiet_again():
    samples = signal(1, 20, 1)
    samples[:1000, 21] += 15 * np.random.default_rng(1).standard_normal(1000)
    found = doubted(samples)
    assert found[400:1000, 21].all()
    assert not found[1100:].any()
    assert np.flatnonzero(found.any(axis=0)).tolist() == [21]
    np.testing.assert_array_equal(doubted(samples, rows=7), found)


def test_a_brief_burst_or_some_hum_is_no_reason_to_doubt_it():
    samples = signal(1, 1)
    samples[100:200, 21] *= 15
    samples[:, 40] += 15 * np.sin(2 * np.pi * 50 * np.arange(1000) / 500)
    assert not doubted(samples).any()
