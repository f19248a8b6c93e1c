"""A signal's faults, summed up for whoever reads a recording."""

from collections import Counter

from myodrive.signal.quality.faults import FaultKind, SignalFault


class FaultTally:
    """Gives a line for each kind of fault, however often it came."""

    def __init__(self) -> None:
        self._counts: Counter[FaultKind] = Counter()
        self._first: dict[FaultKind, SignalFault] = {}

    def add(self, faults: list[SignalFault]) -> None:
        for fault in faults:
            self._counts[fault.kind] += 1
            self._first.setdefault(fault.kind, fault)

    def warnings(self) -> list[str]:
        return [
            f"the sensor is failing, first at {fault.time_s:.1f} s and in {self._counts[kind]} samples in all: {fault}"
            for kind, fault in self._first.items()
        ]
