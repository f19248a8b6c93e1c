"""Notices a link that keeps losing packets, each loss too short to count as a gap."""

from myodrive.signal.stream import MAX_BRIDGED_GAP_S, Block, Continuity

_MAX_OWED_S = 0.075
_FORGIVEN_PER_SAMPLE = 0.5  # So the debt grows only while more than a third of the samples are lost.


class LossMeter:
    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._continuity = Continuity(rate)
        self._owed = 0.0  # In samples.

    def too_many_before(self, block: Block) -> bool:
        late_s = self._continuity.lateness_s(block)
        lost = round(late_s * self._rate) if 0 < late_s <= MAX_BRIDGED_GAP_S + 1e-6 else 0
        limit, owed = _MAX_OWED_S * self._rate, self._owed + lost
        self._owed = max(0.0, min(owed, 2 * limit) - _FORGIVEN_PER_SAMPLE * len(block.samples))
        return lost > 0 and owed > limit
