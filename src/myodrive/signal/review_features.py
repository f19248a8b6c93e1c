"""The features listed in Triwiyanto, Wisana and Mak'ruf's review of EMG control (2020).

Each turns (windows, channels, length) into (windows, channels), unless it says otherwise.
"""

import numpy as np

from myodrive.signal.stream import Array

WAVELET_LEVELS = 3
_ROOT_3 = np.sqrt(3)
_DB2_LOW = np.array([1 + _ROOT_3, 3 + _ROOT_3, 3 - _ROOT_3, 1 - _ROOT_3]) / np.sqrt(32)
_DB2_HIGH = _DB2_LOW[::-1] * [1, -1, 1, -1]


def mean_absolute_value(windows: Array) -> Array:
    return np.abs(windows).mean(axis=2)


def root_mean_square(windows: Array) -> Array:
    return np.sqrt(np.square(windows).mean(axis=2))


def integrated_emg(windows: Array) -> Array:
    return np.abs(windows).sum(axis=2)


def waveform_length(windows: Array) -> Array:
    return np.abs(np.diff(windows)).sum(axis=2)


def zero_crossings(windows: Array, threshold: float) -> Array:
    """Count the changes of sign whose step is at least `threshold`."""
    crossing = windows[..., :-1] * windows[..., 1:] < 0
    return (crossing & (np.abs(np.diff(windows)) >= threshold)).sum(axis=2)


def slope_sign_changes(windows: Array, threshold: float) -> Array:
    """Count the peaks and troughs that stand at least `threshold` from a neighbour."""
    steps = np.diff(windows)
    before, after = steps[..., :-1], steps[..., 1:]
    return ((before * after < 0) & (np.maximum(np.abs(before), np.abs(after)) >= threshold)).sum(axis=2)


def power_spectrum(windows: Array) -> Array:
    """Return the one-sided periodogram, (windows, channels, bins), whose bins add up to the mean square."""
    length = windows.shape[2]
    power = np.square(np.abs(np.fft.rfft(windows)) / length)
    power[..., 1 : (length + 1) // 2] *= 2
    return power


def mean_frequency(spectrum: Array, frequencies_hz: Array) -> Array:
    """A silent channel gives 0, here and for the median."""
    return (spectrum * frequencies_hz).sum(axis=2) / np.maximum(spectrum.sum(axis=2), np.finfo(float).tiny)


def median_frequency(spectrum: Array, frequencies_hz: Array) -> Array:
    below = spectrum.cumsum(axis=2)
    return frequencies_hz[(below >= below[..., -1:] / 2).argmax(axis=2)]


def mean_power(spectrum: Array) -> Array:
    return spectrum.mean(axis=2)


def wavelet_energies(windows: Array) -> Array:
    """Return (windows, channels, 4): three levels of periodic db2 details, finest first, then what remains.

    The length must be a multiple of 8.
    """
    energies, remaining = [], windows
    for _ in range(WAVELET_LEVELS):
        length = remaining.shape[2]
        taps = remaining.take((np.arange(0, length, 2)[:, None] + np.arange(-1, 3)) % length, axis=2)
        energies.append(np.square((taps * _DB2_HIGH).sum(axis=3)).sum(axis=2))
        remaining = (taps * _DB2_LOW).sum(axis=3)
    return np.stack([*energies, np.square(remaining).sum(axis=2)], axis=2)


def review_features(windows: Array, rate: float, floor: float) -> Array:
    """Return all of them, (windows, 13 * channels), with amplitudes and energies as logarithms.

    `floor` is an amplitude below the noise: the counts' threshold, and what keeps the logarithm of silence finite.
    """
    windows = np.ascontiguousarray(windows, float)
    spectrum, frequencies_hz = power_spectrum(windows), np.fft.rfftfreq(windows.shape[2], 1 / rate)
    amplitudes = [f(windows) for f in (mean_absolute_value, root_mean_square, integrated_emg, waveform_length)]
    energies = [mean_power(spectrum), *wavelet_energies(windows).transpose(2, 0, 1)]
    columns = [
        np.log(np.hstack(amplitudes) + floor),
        np.log(np.hstack(energies) + floor**2),
        slope_sign_changes(windows, floor),
        zero_crossings(windows, floor),
        mean_frequency(spectrum, frequencies_hz),
        median_frequency(spectrum, frequencies_hz),
    ]
    return np.hstack(columns)
