from dataclasses import replace

import numpy as np
import pytest

from myodrive.signal.fatigue import FatigueParameters, FatigueTracker
from myodrive.signal.fatigue_trend import LEAST_GAIN
from myodrive.signal.stream import Block, SignalInfo

INFO = SignalInfo(1000, ("a", "b"))
HOP = 20
FRESH = (("", 2, 0, 80), ("fist", 12, 1, 80))


def muscle(seconds, levels, centre_hz, random):
    rows = round(seconds * INFO.rate)
    shape = np.exp(-((np.fft.rfftfreq(rows, 1 / INFO.rate)[:, None] / centre_hz - 1) ** 2) * 4)
    wave = np.fft.irfft(np.fft.rfft(random.standard_normal((rows, 2)), axis=0) * shape, rows, axis=0)
    return levels * wave / wave.std(axis=0) + 0.05 * random.standard_normal((rows, 2))


def tracked(*script, rows=10**6, info=INFO, spoil=None, **parameters):
    """Each step is an activity, its seconds, its amplitude and its median frequency. Return tracker and gains."""
    random = np.random.default_rng(0)
    samples = np.concatenate([muscle(*step[1:], random) for step in script])
    if spoil:
        samples[spoil] = np.nan
    activities = [name for name, seconds, *_ in script for _ in range(round(seconds * INFO.rate))]
    tracker, gains = FatigueTracker(info, FatigueParameters(**parameters)), []
    for start in range(0, len(samples), rows):
        block = Block(start / INFO.rate, samples[start : start + rows])
        tracker.hear(block)
        gains += [tracker.gain(row, activities[start + row]) for row in range(-start % HOP, len(block.samples), HOP)]
    return tracker, np.array(gains)


def test_a_falling_median_raises_the_alarm_and_the_gain_undoes_the_rise():
    tracker, gains = tracked(*FRESH, ("fist", 40, 1.3, 60))
    report = tracker.report()
    assert (report["fatigue"], report["fatigue_of"], tracker.alarm) == ("tired", "fist", True)
    assert (report["baseline_frequency_hz"], report["median_frequency_hz"]) == pytest.approx((80, 60), abs=2)
    assert gains[-1] == pytest.approx(1 / 1.3, abs=0.03)
    assert np.abs(np.diff(gains)).max() < 0.03


@pytest.mark.parametrize(("level", "gain"), [(0.5, 1), (10, LEAST_GAIN)])
def test_the_gain_is_bounded_and_never_raises_effort(level, gain):
    tracker, gains = tracked(*FRESH, ("fist", 30, level, 45))
    assert tracker.alarm
    assert (gains.min(), gains.max()) == (gain, 1)


@pytest.mark.parametrize(
    "script",
    [
        (*FRESH, ("fist", 30, 3, 80)),
        (*FRESH, ("open", 30, 2, 50), ("fist", 5, 1, 80)),
        (("", 2, 0, 80), ("fist", 12, 0.14, 80), ("fist", 30, 2, 80)),
        (("", 2, 0, 80), ("fist", 12, (1, 0.5), (110, 60)), ("fist", 30, (0.5, 2), (110, 60))),
    ],
    ids=["harder", "another gesture", "a baseline near the noise", "another muscle takes over"],
)
def test_a_fresh_muscle_is_left_alone(script):
    tracker, gains = tracked(*script)
    assert tracker.report()["fatigue"] == "fresh"
    assert gains.min() > 0.97


def test_a_long_rest_clears_it_and_a_short_one_does_not():
    tired = (*FRESH, ("fist", 30, 1.3, 60))
    assert tracked(*tired, ("", 5, 0, 80))[0].alarm
    tracker, gains = tracked(*tired, ("", 150, 0, 80), ("fist", 0.1, 1, 80))
    assert (tracker.alarm, gains[-1]) == (False, 1)


def test_without_compensation_it_still_reports():
    tracker, gains = tracked(*FRESH, ("fist", 30, 1.3, 60), compensate_fatigue=False)
    assert (tracker.alarm, gains.min(), tracker.report()["fatigue_gain"]) == (True, 1, 1)


def test_it_judges_nothing_before_it_has_a_baseline():
    assert tracked(("fist", 5, 1, 80))[0].report() == {"fatigue": "taking the baseline"}


@pytest.mark.parametrize(("change", "words"), [({"rate": 250}, "250 Hz"), ({"signal": "envelope"}, "envelope")])
def test_it_says_why_it_cannot_measure(change, words):
    tracker, gains = tracked(*FRESH, ("fist", 30, 1.3, 60), info=replace(INFO, **change))
    assert tracker.report()["fatigue"].startswith("unmeasurable")
    assert words in tracker.report()["fatigue"]
    assert gains.min() == 1


def test_the_cutting_of_blocks_changes_nothing_even_with_bad_samples():
    whole, *cut = (
        tracked(*FRESH, ("fist", 10, 1.3, 60), rows=rows, spoil=slice(15000, 15400))[1] for rows in (10**6, 7, 333)
    )
    assert whole[-1] < 0.9
    assert all(np.array_equal(whole, gains) for gains in cut)
