"""Times one connection's samples by their count, and compares that with when they arrive."""

import math
from collections import deque
from dataclasses import dataclass

_PAUSE_S = 0.1  # A silence that the supervisor would soon take for a fault.
_LUMP_S = 0.2
_PERIOD_S = 1.0
_PERIODS_KEPT, _PERIODS_NEEDED = 8, 4
_RATE_TOLERANCE = 0.02  # What the supervisor allows a sensor's clock.
_TOLERATED_LOSS = 0.01


@dataclass
class _Period:
    """About a second of arrivals. The least delayed of them shows the sensor's clock without the jitter."""

    began_s: float
    delay_s: float = math.inf
    arrived_s: float = 0.0
    count: int = 0
    pause_s: float = 0.0
    arrivals: int = 0
    lumps: int = 0
    received: int = 0
    lost: int = 0


class Timeline:
    def __init__(self, rate: float, first_stamp_s: float, now_s: float) -> None:
        self._rate, self._first_stamp_s = rate, first_stamp_s
        self._count, self._arrived_s = 0, now_s
        self._period = _Period(now_s)
        self._periods: deque[_Period] = deque(maxlen=_PERIODS_KEPT)

    @property
    def next_stamp_s(self) -> float:
        return self._first_stamp_s + self._count / self._rate

    def place(self, rows: int, lost_before: int) -> float:
        """Return the stamp of the first of these samples."""
        self._count += lost_before
        stamp_s = self.next_stamp_s
        self._count += rows
        self._period.received += rows
        self._period.lost += lost_before
        return stamp_s

    def arrived(self, now_s: float) -> int:
        """Note that all placed so far has come. Return how many samples a pause turns out to have swallowed."""
        period, pause_s, self._arrived_s = self._period, now_s - self._arrived_s, now_s
        period.pause_s = max(period.pause_s, pause_s)
        period.arrivals += 1
        period.lumps += pause_s >= _LUMP_S
        if (delay_s := now_s - self._count / self._rate) < period.delay_s:
            period.delay_s, period.arrived_s, period.count = delay_s, now_s, self._count
        if now_s - period.began_s < _PERIOD_S:
            return 0
        self._period = _Period(now_s)
        if swallowed := self._swallowed(period):
            # With no counter to tell of the loss, every later stamp would look late, and the chair could not wake.
            self._count += swallowed
            period.delay_s, period.count = period.delay_s - swallowed / self._rate, period.count + swallowed
            period.lost += swallowed
            self._periods.clear()
        self._periods.append(period)
        return swallowed

    @property
    def measured_rate_hz(self) -> float | None:
        if len(self._periods) < _PERIODS_NEEDED:
            return None
        first, last = self._periods[0], self._periods[-1]
        return (last.count - first.count) / (last.arrived_s - first.arrived_s)

    def complaints(self) -> dict[str, str]:
        """Return what has lately been wrong with the stream, by kind."""
        found, periods = {}, self._periods
        if (measured := self.measured_rate_hz) and abs(measured / self._rate - 1) > _RATE_TOLERANCE:
            found["rate"] = (
                f"rate mismatch: samples come at {measured:.0f} Hz, not {self._rate:g} Hz; "
                "check rate_hz and the sensor's mode"
            )
        lumps = sum(period.lumps for period in periods)
        if lumps >= 4 and lumps >= 0.2 * sum(period.arrivals for period in periods):
            found["lumps"] = (
                f"samples come in lumps up to {max(period.pause_s for period in periods):.1f} s apart, too late to "
                "drive with; on an FTDI dongle, lower the latency timer: "
                "echo 1 | sudo tee /sys/bus/usb-serial/devices/ttyUSB0/latency_timer"
            )
        lost, received = sum(period.lost for period in periods), sum(period.received for period in periods)
        if lost > _TOLERATED_LOSS * received:
            found["loss"] = (
                f"{lost / (lost + received):.0%} of the samples are being lost; "
                "check the battery and the cable, or bring the sensor nearer to its receiver"
            )
        return found

    def _swallowed(self, period: _Period) -> int:
        if not self._periods:
            return 0
        before = self._periods[-1]
        behind_s = period.delay_s - before.delay_s
        return round(behind_s * self._rate) if min(behind_s, max(before.pause_s, period.pause_s)) > _PAUSE_S else 0
