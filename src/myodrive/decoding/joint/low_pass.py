"""A low-pass filter for activity, which keeps its state from call to call."""

import numpy as np

from myodrive.signal.stream import Array

_ORDER = 2


class LowPass:
    """Two equal lags in a row, which delay a slow signal by `delay_s` in all and never overshoot.

    At first it averages only what it has seen, so it neither rises from zero nor trusts one noisy step.
    """

    def __init__(self, delay_s: float, step_s: float) -> None:
        from scipy.signal import lfilter  # Late, as it takes a second.

        keep = delay_s / (delay_s + _ORDER * step_s)
        self._filter, self._gain, self._poles = lfilter, [(1 - keep) ** _ORDER], np.poly([keep] * _ORDER)
        self._state: Array | None = None

    def __call__(self, values: Array) -> Array:
        """Filter (steps, columns), of which there must be some."""
        weighed = np.concatenate([values, np.ones((len(values), 1))], axis=1)
        if self._state is None:
            self._state = np.zeros((len(self._poles) - 1, weighed.shape[1]))
        smooth, self._state = self._filter(self._gain, self._poles, weighed, axis=0, zi=self._state)
        return smooth[:, :-1] / smooth[:, -1:]
