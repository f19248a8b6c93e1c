"""Joins amplifiers that each have a clock of their own into one stream."""

import numpy as np

from myodrive.devices.sensors.packets import cut_at_losses
from myodrive.devices.sensors.sensor import Packet

_MIN_JOINS = 20  # With fewer, a lead may be no more than the order in which the lumps came.


class Joiner:
    """Pairs samples by their count. What one unit loses is lost to all, and the slowest clock sets the pace."""

    def __init__(self, units: int, channels: int, rate: float) -> None:
        self._rate = rate
        self._waiting = [np.empty((0, channels)) for _ in range(units)]
        self._lost = 0
        self._watch_afresh()

    @property
    def leads(self) -> list[int]:
        """How many samples of each unit are waiting for the others'."""
        return [len(samples) for samples in self._waiting]

    def add(self, unit: int, packet: Packet) -> None:
        holes = np.full((packet.lost_before, packet.samples.shape[1]), np.nan)
        self._waiting[unit] = np.concatenate([self._waiting[unit], holes, packet.samples])

    def take(self) -> list[Packet]:
        rows = min(self.leads)
        if not rows:
            return []
        joined = np.hstack([samples[:rows] for samples in self._waiting])
        self._waiting = [samples[rows:] for samples in self._waiting]
        self._absorb_drift(rows)
        kept = np.flatnonzero(~np.isnan(joined).any(axis=1))
        lost_before = np.diff(kept, prepend=-1 - self._lost) - 1
        self._lost = rows - 1 - int(kept[-1]) if len(kept) else self._lost + rows
        return cut_at_losses(joined[kept], lost_before)

    def _absorb_drift(self, rows: int) -> None:
        """Skip a sample of a unit that has led for a whole second, or its channels would grow ever later."""
        self._always_led &= np.array(self.leads) > 0
        self._watched_rows += rows
        self._watched_joins += 1
        if self._watched_rows >= self._rate and self._watched_joins >= _MIN_JOINS:
            self._waiting = [samples[int(led) :] for samples, led in zip(self._waiting, self._always_led, strict=True)]
            self._watch_afresh()

    def _watch_afresh(self) -> None:
        self._always_led = np.ones(len(self._waiting), bool)
        self._watched_rows: int = 0
        self._watched_joins: int = 0
