"""Gives every sample a verdict."""

import numpy as np

from myodrive.signal.quality.faults import Verdict
from myodrive.signal.quality.limits import SignalLimits
from myodrive.signal.quality.measures import STUCK_S, Streak
from myodrive.signal.quality.window_checks import WindowChecks
from myodrive.signal.stream import Array, SignalInfo, every

_PINNED_S = 0.02  # Enough where the level is one that the calibration came nowhere near.
_SPIKE_S = 0.06  # The longest that a rise and fall can take and still be too quick for a muscle.
_SETTLE_S = 0.1  # For how long after a jump its channel is distrusted.
_LONG_AGO = 2**40


class SignalMonitor:
    """Catches at once what single samples show (NaN, jumps, standing still), and adds the checks on windows."""

    def __init__(self, info: SignalInfo, limits: SignalLimits) -> None:
        channels = len(info.channels)
        self._info, self._limits = info, limits
        self._window_checks = WindowChecks(info, limits)
        self._previous = np.full((1, channels), np.nan)
        self._was_suspect = self._none_suspect = np.zeros((1, channels), bool)
        self._repeats = Streak(channels)
        self._since_jump, self._since_brisk, self._since_stuck = (Streak(channels, _LONG_AGO) for _ in range(3))
        self._stuck_rows, self._minds_brisk = self._rows(STUCK_S), info.signal == "envelope" or bool(info.grid)
        self._calm_step = np.minimum(limits.max_step, limits.brisk_step) if self._minds_brisk else limits.max_step

    def restart(self) -> None:
        """Call after a gap, across which a level may change by any amount."""
        self._previous = np.full_like(self._previous, np.nan)
        self._window_checks.restart()

    def judge(self, samples: Array) -> Array | None:
        """Return a `Verdict` for each of (samples, channels), of which there must be some. Nothing means all good."""
        samples = samples.astype(float)
        if not every(finite := np.isfinite(samples)):
            samples[~finite] = np.nan
        steps = samples - np.concatenate([self._previous, samples[:-1]])
        self._previous = samples[-1:]
        repeats = self._repeats.count(steps == 0)

        verdicts = self._window_checks.judge(samples)
        if (verdicts is None or not verdicts.any()) and self._all_calm(samples, steps, repeats):
            for streak in (self._since_jump, self._since_brisk, self._since_stuck):
                streak.lengthen(len(samples))
            self._was_suspect = self._none_suspect
            return None
        if verdicts is None:
            verdicts = np.zeros(samples.shape, np.int8)
        self._mark_jumps(verdicts, steps, repeats)
        self._withhold_until_clear(verdicts, repeats)
        stuck = self._stuck(samples, repeats)
        # A window that still holds the stuck samples looks clipped, which is no new fault.
        lingering = self._since_stuck.count(~stuck) <= self._rows(STUCK_S)
        verdicts[stuck | (lingering & (verdicts == Verdict.RAILED))] = Verdict.STUCK
        verdicts[~finite] = Verdict.NOT_A_NUMBER
        return verdicts

    def _all_calm(self, samples: Array, steps: Array, repeats: Array) -> bool:
        """Whether the checks that follow would find nothing. Nearly every block is so, and is spared their delay."""
        if self._since_jump.shortest < self._stuck_rows or not every(repeats < self._stuck_rows):
            return False
        if self._minds_brisk and self._since_brisk.shortest < self._stuck_rows:
            return False
        return every(np.abs(steps) <= self._calm_step) and every(samples <= self._limits.ceiling)

    def _rows(self, duration_s: float) -> int:
        return max(2, round(duration_s * self._info.rate))

    def _mark_jumps(self, verdicts: Array, steps: Array, repeats: Array) -> None:
        limits, sizes = self._limits, np.abs(steps)
        jumped = sizes > limits.max_step
        if self._info.signal == "envelope":
            just_rose = self._since_brisk.count(~(steps > limits.brisk_step)) <= self._rows(_SPIKE_S)
            jumped |= just_rose & (steps < -limits.brisk_step)
        elif self._info.grid:
            leapt = self._since_brisk.count(~(sizes > limits.brisk_step)) <= repeats
            verdicts[leapt & (verdicts == Verdict.GOOD)] = Verdict.DOUBTFUL
        # A level that was jumped to stays suspect for as long as it is held.
        suspect = self._since_jump.count(~jumped) <= np.maximum(repeats, self._rows(_SETTLE_S))
        verdicts[suspect & (verdicts < Verdict.ARTEFACT)] = Verdict.ARTEFACT

    def _withhold_until_clear(self, verdicts: Array, repeats: Array) -> None:
        """A channel on its way to being stuck looks like these at first, and a stop keeps its first reason."""
        suspect = (verdicts == Verdict.ARTEFACT) | (verdicts == Verdict.RAILED)
        fresh = ~np.concatenate([self._was_suspect, suspect[:-1]])
        self._was_suspect = suspect[-1:]
        holding = (repeats > 0) & (repeats < self._rows(STUCK_S))
        verdicts[suspect & (fresh | holding)] = Verdict.WITHHELD

    def _stuck(self, samples: Array, repeats: Array) -> Array:
        limits = self._limits
        active = (samples > limits.active_low) & (samples < limits.active_high)
        must_move = active | (samples < limits.low) | (samples > limits.high)
        pinned = (samples > limits.ceiling) & (repeats >= self._rows(_PINNED_S))
        return pinned | (must_move & (repeats >= self._rows(STUCK_S)))
