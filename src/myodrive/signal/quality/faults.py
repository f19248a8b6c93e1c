"""What can be wrong with a signal, and what to do about it."""

from dataclasses import dataclass
from enum import Enum, IntEnum


class FaultKind(Enum):
    GAP = "signal_gap"
    NOT_A_NUMBER = "signal_nan"
    STUCK = "signal_stuck"
    RAILED = "signal_railed"
    HUM = "signal_hum"
    ARTEFACT = "signal_artefact"
    DROPOUT = "signal_dropout"
    DRIFT = "signal_drift_recalibrate"
    MISMATCH = "signal_mismatch"


@dataclass(frozen=True)
class SignalFault:
    time_s: float
    kind: FaultKind
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.kind.value}: {self.detail}" if self.detail else self.kind.value


class Verdict(IntEnum):
    """The quality of one sample of one channel. Where several apply, the highest explains the others."""

    GOOD = 0
    DOUBTFUL = 1  # Worth replacing where neighbours allow it, but no fault.
    WITHHELD = 2  # Bad, but it is too soon to tell a spike from a pinned channel.
    ARTEFACT = 3
    DRIFT = 4
    DROPOUT = 5
    RAILED = 6
    HUM = 7
    STUCK = 8
    NOT_A_NUMBER = 9

    @property
    def kind(self) -> FaultKind:
        """Only verdicts above WITHHELD have one."""
        return FaultKind[self.name]

    @property
    def words(self) -> str:
        return _WORDS[self]


_WORDS = {
    Verdict.GOOD: "good",
    Verdict.DOUBTFUL: "jumping; check the electrode",
    Verdict.WITHHELD: "jumping; check the electrode",
    Verdict.ARTEFACT: "jumping as no muscle does; fix the electrode and its cable in place",
    Verdict.DRIFT: "no longer returning to its resting level; relax, or renew the electrode and recalibrate",
    Verdict.DROPOUT: "far quieter than in calibration; check the electrode and the battery, or recalibrate",
    Verdict.RAILED: "at the end of its range; check the electrode, or lower the gain",
    Verdict.HUM: "swamped by mains hum; check the electrode and isolate the sensor from the mains",
    Verdict.STUCK: "flat or pinned; check the electrode, its lead and the gain",
    Verdict.NOT_A_NUMBER: "not a number; check the sensor and its link",
}
