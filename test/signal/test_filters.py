import contextlib
import sys

import numpy as np
import pytest
from scipy import signal as dsp

from myodrive.signal.filters import FilterDesign, StreamFilter, detect_mains
from myodrive.signal.stream import SignalInfo, runs


def new_filter(rate=1000, mains_hz=50, signal="raw", channels=1):
    info = SignalInfo(rate, tuple("abc"[:channels]), signal=signal)
    return StreamFilter(FilterDesign.suited_to(info, mains_hz), info)


def tone(frequency_hz, rate, duration_s=4):
    return np.sin(2 * np.pi * frequency_hz * np.arange(duration_s * rate) / rate)[:, None]


def gain(frequency_hz, rate, **options):
    samples = tone(frequency_hz, rate)
    return new_filter(rate, **options).process(samples)[-rate:].std() / samples[-rate:].std()


def noise(rows, channels):
    return np.random.default_rng(0).standard_normal((rows, channels))


@pytest.mark.parametrize("mains_hz", [50, 60])
@pytest.mark.parametrize("rate", [125, 200, 250, 2000])
def test_mains_and_its_harmonics_are_removed(rate, mains_hz):
    for hum_hz in range(mains_hz, min(451, rate // 2), mains_hz):
        assert gain(hum_hz, rate, mains_hz=mains_hz) < 0.01, hum_hz


@pytest.mark.parametrize(("mains_hz", "other_hz"), [(50, 60), (60, 50), (50, 120), (60, 100)])
def test_the_other_mains_frequency_passes(mains_hz, other_hz):
    assert gain(other_hz, 2000, mains_hz=mains_hz) > 0.9


@pytest.mark.parametrize(("rate", "high_hz"), [(125, 55), (200, 90), (250, 110), (2000, 330)])
def test_the_band_reaches_as_high_as_the_rate_allows_and_leaves_out_movement(rate, high_hz):
    assert 0.85 < gain(35, rate) < 1.01
    assert 0.85 < gain(high_hz, rate) < 1.01
    assert gain(3, rate) < 0.03


def test_noise_above_the_muscle_band_is_removed():
    assert gain(900, 2000) < 0.03


def test_an_envelope_keeps_its_level_and_loses_its_hum():
    slow = 300 + 100 * tone(1, 250)
    filtered = new_filter(250, signal="envelope").process(slow + 40 * tone(50, 250))
    np.testing.assert_allclose(filtered[250:], slow[250:], atol=1)


def test_an_electrode_offset_does_not_ring_at_the_start():
    assert np.abs(new_filter().process(60_000 + noise(200, 1))).max() < 5


@pytest.mark.parametrize("rows", [1, 7, 64])
def test_block_size_does_not_change_the_output(rows):
    samples = 100 + noise(400, 3)
    samples[[0, 63, 64, 130], [0, 1, 1, 2]] = np.nan
    stream = new_filter(channels=3)
    pieces = [stream.process(samples[start : start + rows]) for start in range(0, 400, rows)]
    np.testing.assert_array_equal(np.concatenate(pieces), new_filter(channels=3).process(samples))


def test_the_future_does_not_change_the_past():
    samples = noise(400, 1)
    changed = np.concatenate([samples[:200], 50 * samples[200:]])
    np.testing.assert_array_equal(new_filter().process(changed)[:200], new_filter().process(samples)[:200])


@pytest.mark.parametrize("bad", [np.nan, np.inf, -np.inf])
def test_a_bad_sample_spoils_only_itself(bad):
    clean = 500 + noise(400, 2)
    samples = clean.copy()
    samples[100, 0] = bad
    filtered = new_filter(channels=2).process(samples)
    assert np.argwhere(~np.isfinite(filtered)).tolist() == [[100, 0]]
    np.testing.assert_array_equal(filtered[101:, :1], new_filter().process(clean[101:, :1]))
    np.testing.assert_array_equal(filtered[:, 1:], new_filter().process(clean[:, 1:]))


@pytest.mark.parametrize("mains_hz", [50, 60])
@pytest.mark.parametrize("rate", [125, 200, 2000])
def test_the_mains_frequency_is_found_under_noise(rate, mains_hz):
    assert detect_mains(noise(4 * rate, 2) + tone(mains_hz, rate), rate) == mains_hz


@pytest.mark.parametrize("mains_hz", [50, 60])
@pytest.mark.parametrize("lost", [[100, 104], [100, 107, 420], [300, 301, 302, 303]])
def test_a_lost_sample_on_a_large_offset_does_not_hide_the_mains(lost, mains_hz):
    samples = 60_000 + noise(1000, 2) + 5 * tone(mains_hz, 250)
    samples[lost] = np.nan
    assert detect_mains(samples, 250) == mains_hz


@pytest.mark.parametrize("private_loop", [True, False])
def test_each_unbroken_stretch_is_filtered_as_scipy_filters_it_alone(monkeypatch, private_loop):
    if not private_loop:
        monkeypatch.setitem(sys.modules, "scipy.signal._sosfilt", None)
    samples = (100 + noise(300, 3)).astype(np.float32)
    samples[np.random.default_rng(1).random(samples.shape) < 0.05] = np.nan
    samples[40:90, 1] = np.inf
    sections = FilterDesign.suited_to(SignalInfo(1000, ("a",)), 50).sections(1000)
    expected = np.full(samples.shape, np.nan)
    for channel, column in enumerate(samples.T):
        for start, stop in runs(np.isfinite(column)):
            if np.isfinite(column[start]):
                settled = dsp.sosfilt_zi(sections) * column[start]
                expected[start:stop, channel] = dsp.sosfilt(sections, column[start:stop], zi=settled)[0]
    stream = new_filter(channels=3)
    np.testing.assert_array_equal(np.concatenate([stream.process(part) for part in np.split(samples, 20)]), expected)


@pytest.mark.parametrize("band_hz", [None, (20, 95), (20, 100), (0, 95), (95, 20), (20, 20), (20,)])
def test_a_design_fits_exactly_when_it_can_be_made(band_hz):
    design = FilterDesign(50, band_hz)
    with contextlib.nullcontext() if design.fits(200) else pytest.raises(ValueError, match=r"Wn|frequenc"):
        design.sections(200)


def test_a_band_with_three_edges_does_not_fit_though_scipy_would_take_it():
    assert not FilterDesign(50, (20, 40, 60)).fits(200)
