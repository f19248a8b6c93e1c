"""Finds the samples that cannot be trusted."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, Block, SignalInfo

STUCK_S = 0.15  # Leaves the rest of the graph 50 ms in which to start braking.


class FaultKind(Enum):
    GAP = "signal_gap"
    NOT_A_NUMBER = "signal_nan"
    STUCK = "signal_stuck"
    MISMATCH = "signal_mismatch"


@dataclass(frozen=True)
class SignalFault:
    time_s: float
    kind: FaultKind
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.kind.value}: {self.detail}" if self.detail else self.kind.value


@dataclass(frozen=True)
class SignalLimits:
    """For each channel, the levels at which a healthy signal may stand still. None do where low > high."""

    low: Array
    high: Array

    @classmethod
    def learn(cls, recordings: Sequence[Recording]) -> "SignalLimits":
        """Raw EMG never stands still. An envelope may, but at its extremes only if the calibration did."""
        info, samples = recordings[0].info, np.concatenate([recording.samples for recording in recordings])
        channels = len(info.channels)
        if info.signal == "raw":
            return cls(np.ones(channels), np.zeros(channels))
        samples = samples.astype(np.float32)  # As a block holds them, or a rail at 3.3 would never be met exactly.
        lowest, highest = np.nanmin(samples, axis=0), np.nanmax(samples, axis=0)

        def dwells_at(level: Array) -> Array:
            return (samples == level).sum(axis=0) >= STUCK_S * info.rate

        return cls(
            np.where(dwells_at(lowest), -np.inf, np.nextafter(lowest, highest)),
            np.where(dwells_at(highest), np.inf, np.nextafter(highest, lowest)),
        )

    def fits(self, channels: int) -> bool:
        """Whether limits that were read from a file are whole."""
        return self.low.shape == self.high.shape == (channels,) and not np.isnan([self.low, self.high]).any()


class SignalMonitor:
    """Marks samples that are not numbers, and channels that are flat or pinned."""

    def __init__(self, info: SignalInfo, still: SignalLimits) -> None:
        self._info, self._still = info, still
        self._stuck_after = round(STUCK_S * info.rate)
        self._previous = np.full(len(info.channels), np.nan, np.float32)
        self._repeats = np.zeros(len(info.channels), int)

    def check(self, block: Block) -> tuple[Array, list[SignalFault]]:
        """Return which samples are bad, shaped as the block, and a fault for each row that has one."""
        missing = ~np.isfinite(block.samples)
        bad = missing | self._stuck(block.samples)
        faults = []
        for row in np.flatnonzero(bad.any(axis=1)).tolist():
            channel = int(bad[row].argmax())
            kind = FaultKind.NOT_A_NUMBER if missing[row, channel] else FaultKind.STUCK
            faults.append(SignalFault(block.time_of(row, self._info.rate), kind, self._info.channels[channel]))
        return bad, faults

    def _stuck(self, samples: Array) -> Array:
        rows = np.arange(len(samples))[:, None]
        changed = samples != np.vstack([self._previous, samples[:-1]])
        repeats = rows - np.maximum.accumulate(np.where(changed, rows, -1 - self._repeats), axis=0)
        self._previous, self._repeats = samples[-1], repeats[-1]
        return (repeats >= self._stuck_after) & ((samples < self._still.low) | (samples > self._still.high))
