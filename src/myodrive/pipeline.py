"""The graph's stages in one process, on sample time: what decode, evaluate and the direct demo run."""

from collections import deque
from dataclasses import dataclass, field

import numpy as np

from myodrive.control.mapping import MappingParameters, MotionMapper
from myodrive.control.scan import Scan
from myodrive.control.state import Mode, State
from myodrive.control.supervisor import Supervisor, SupervisorParameters
from myodrive.control.velocity import SpeedLimits, Velocity
from myodrive.decoding.classifier import Decision, GestureClassifier
from myodrive.decoding.profile import Profile
from myodrive.decoding.smoothing import DecisionParameters
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.quality import SignalFault
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array, Block


@dataclass(frozen=True)
class PipelineParameters:
    decision: DecisionParameters = field(default_factory=DecisionParameters)
    mapping: MappingParameters = field(default_factory=MappingParameters)
    speeds: SpeedLimits = field(default_factory=SpeedLimits)
    supervisor: SupervisorParameters = field(default_factory=SupervisorParameters)
    fatigue: FatigueParameters = field(default_factory=FatigueParameters)


@dataclass(frozen=True)
class Outcome:
    decision: Decision
    command: Velocity
    state: State
    armed: str = ""  # As on `direction`.


class Pipeline:
    """Turns raw samples into commands. With `keep_awake` it starts awake, and wakes at the first rest after parking."""

    def __init__(self, profile: Profile, parameters: PipelineParameters, keep_awake: bool = False) -> None:
        self._preprocessor = profile.preprocessor()
        self._classifier = GestureClassifier(profile, parameters.decision, parameters.fatigue)
        self._mapper = MotionMapper(parameters.mapping, parameters.speeds, profile.classes)
        self._supervisor = Supervisor(parameters.supervisor, awake=keep_awake)
        self._supervisor.hear_classes(profile.classes)
        self._keep_awake = keep_awake
        self._faults: deque[SignalFault] = deque()
        self._mount = parameters.supervisor
        self._stands_in_for_lidar = parameters.supervisor.lidar  # A recording has none that could fall silent.
        self._scans: deque[Array | None] = deque()

    def expect_scans(self) -> None:
        """From now on a lidar's silence counts, where the `lidar` parameter says so."""
        self._stands_in_for_lidar = False

    def hear_scan(self, scan: Scan) -> None:
        """The supervisor hears it with the next decision."""
        self.expect_scans()
        self._scans.append(self._mount.points(scan))

    def process(self, block: Block) -> list[Outcome]:
        filtered, faults = self._preprocessor.process(block)
        self._faults.extend(faults)
        return [self._supervise(decision) for decision in self._classifier.process(filtered)]

    def _supervise(self, decision: Decision) -> Outcome:
        now_s, supervisor = decision.time_s, self._supervisor
        fault = ""
        while self._faults and self._faults[0].time_s <= now_s:
            oldest = self._faults.popleft()
            fault = fault or str(oldest)
        supervisor.hear_signal(now_s, fault)
        supervisor.hear_estop(now_s, False)  # A recording has no stop button that could fall silent.
        supervisor.hear_blinks(now_s, False)  # Nor are its blinks decoded here.
        if self._stands_in_for_lidar:
            supervisor.hear_scan(now_s, np.empty((0, 2)))
        while self._scans:
            supervisor.hear_scan(now_s, self._scans.popleft())
        supervisor.hear_overwhelmed(decision.overwhelmed)
        supervisor.hear_gesture(now_s, decision.gesture, now_s)
        at_rest = decision.guess == REST_NAME and decision.confidence > 0
        supervisor.hear_request(now_s, self._mapper.request(now_s, decision.gesture, decision.effort, at_rest))
        if self._keep_awake and at_rest and supervisor.state.mode is Mode.PARKED:
            supervisor.wake(now_s)
        return Outcome(decision, supervisor.step(now_s), supervisor.state, self._mapper.armed)
