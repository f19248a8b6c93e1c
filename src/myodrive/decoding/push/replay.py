"""Runs a push profile over recorded signal, with the guards that do not need a chair."""

import math
from collections import deque
from dataclasses import dataclass, replace

from myodrive.decoding.push.detector import PushDecision, PushDetector
from myodrive.decoding.push.parameters import PushParameters
from myodrive.decoding.push.profile import PushProfile
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.quality.tally import FaultTally
from myodrive.signal.stream import Block

_ONSET_S = 0.1  # A push began at most this long before it was detected.
_DISTRUST_S = 0.1  # After a fault. Lost packets leave no NaN behind.


@dataclass(frozen=True)
class PushReplayParameters(PushParameters, FatigueParameters):
    """All that bears on decoding recorded pushes."""


class PushReplay:
    """Turns raw samples into assist, which is zero during a fault and once a push has lasted too long."""

    def __init__(self, profile: PushProfile, parameters: PushParameters) -> None:
        fatigue = FatigueParameters.pick(vars(parameters))
        self._preprocessor, self._detector = profile.preprocessor(), PushDetector(profile, fatigue)
        self._max_push_s = parameters.max_push_s
        self._tally = FaultTally()
        self._faults_s: deque[float] = deque()
        self._last_fault_s, self._push_began_s, self._first_cut_s = -math.inf, math.inf, math.inf

    def process(self, block: Block) -> list[PushDecision]:
        filtered, faults = self._preprocessor.process(block)
        self._tally.add(faults)
        self._faults_s.extend(fault.time_s for fault in faults)
        return [self._guard(decision) for decision in self._detector.process(filtered)]

    def warnings(self) -> list[str]:
        cut = (
            f"a push outlasted max_push_s ({self._max_push_s:g} s), first at {self._first_cut_s:.1f} s; "
            "check that the sensor is not pinned"
        )
        return self._tally.warnings() + ([cut] if math.isfinite(self._first_cut_s) else [])

    def _guard(self, decision: PushDecision) -> PushDecision:
        now_s = decision.time_s
        while self._faults_s and self._faults_s[0] <= now_s:
            self._last_fault_s = self._faults_s.popleft()
        if decision.assist:
            self._push_began_s = min(self._push_began_s, now_s - _ONSET_S)
        elif not decision.faulty:  # Only relaxing ends a push, or a glitch would give a pinned sensor a new one.
            self._push_began_s = math.inf
        if now_s - self._last_fault_s <= _DISTRUST_S:
            return PushDecision(now_s, 0.0, faulty=True)
        if decision.assist and now_s - self._push_began_s >= self._max_push_s:
            self._first_cut_s = min(self._first_cut_s, now_s)
            return replace(decision, assist=0.0)
        return decision
