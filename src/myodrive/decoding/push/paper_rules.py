"""The five rules of Sidik et al. (2022). Each is fitted to the peak of every phase, shaped (phases, channels)."""

import numpy as np

from myodrive.signal.stream import Array

_Z_95 = 1.96
_SWEEP = np.arange(5, 51) / 50  # 0.5 to 5.0 V in steps of 0.1 V, as shares of the full scale.
_LEAST_SD = 0.002  # Of the full scale. Saturated peaks are all equal, and a Gaussian needs a width.


def peak_thresholds(contact_peaks: Array) -> dict[str, Array]:
    mean, sd = contact_peaks.mean(axis=0), contact_peaks.std(axis=0)
    return {"mean": mean, "sd": mean + sd, "ci": mean + _Z_95 * sd / np.sqrt(len(contact_peaks))}


def mpd_threshold(contact_peaks: Array, recovery_peaks: Array, full_scale: Array) -> Array:
    """Return the lowest step that every contact passes and no recovery does, or infinity where there is none."""
    steps = _SWEEP[:, None] * full_scale
    between = (steps > recovery_peaks.max(axis=0)) & (steps < contact_peaks.min(axis=0))
    return np.asarray(np.where(between, steps, np.inf).min(axis=0))


def peak_gaussians(contact_peaks: Array, recovery_peaks: Array, full_scale: Array) -> Array:
    return np.array(
        [
            (peaks.mean(axis=0), np.maximum(peaks.std(axis=0), _LEAST_SD * full_scale))
            for peaks in (contact_peaks, recovery_peaks)
        ]
    )
