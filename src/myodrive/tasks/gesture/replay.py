"""The gesture graph in one process, on sample time: what decode, evaluate and the direct demo run."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from myodrive.control.guidance import GuidanceParameters
from myodrive.control.mapping import MappingParameters
from myodrive.decoding.gesture.decoder import Decision
from myodrive.decoding.gesture.profile import Profile
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.gestures import CONVENTIONAL
from myodrive.safety.chair.scan import Scan
from myodrive.safety.chair.velocity import SpeedLimits, Velocity
from myodrive.safety.latch import MemoryLatch
from myodrive.safety.state import Mode, Reason, State
from myodrive.safety.supervisor import SupervisorParameters
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Block
from myodrive.tasks.gesture.decoding import ClassifierWiring
from myodrive.tasks.gesture.mapping import MapperWiring
from myodrive.tasks.gesture.supervising import DriveWiring
from myodrive.tasks.messages import Ranges, Twist
from myodrive.tasks.replay import Replay

_OPEN_SPACE = Scan(np.full(2, np.inf), 0.0, np.pi, np.pi, 0.1, 10.0)


@dataclass(frozen=True)
class PipelineParameters:
    decision: DecisionParameters = field(default_factory=DecisionParameters)
    mapping: MappingParameters = field(default_factory=MappingParameters)
    speeds: SpeedLimits = field(default_factory=SpeedLimits)
    supervisor: SupervisorParameters = field(default_factory=SupervisorParameters)
    fatigue: FatigueParameters = field(default_factory=FatigueParameters)
    door_help: bool = True


@dataclass(frozen=True)
class Outcome:
    decision: Decision
    command: Velocity
    state: State
    armed: str = ""  # As on `direction`.


class _ReplayedDrive(DriveWiring):
    may_wake = False

    def start(self) -> None:
        """A recording's time is not known before its first decision."""

    def _allowed(self, now_s: float) -> Twist:
        if self.may_wake and self.stage.state.mode is Mode.PARKED:
            self.stage.wake(now_s)
        return super()._allowed(now_s)


class Pipeline(Replay):
    """Turns raw samples into commands. With `keep_awake` it starts awake, and wakes at the first rest after parking."""

    def __init__(self, profile: Profile, parameters: PipelineParameters, keep_awake: bool = False) -> None:
        super().__init__(profile)
        bus, deciding = self._bus, vars(parameters.decision) | vars(parameters.fatigue)
        self._classifier = bus.start("gesture_classifier", ClassifierWiring, deciding, profile)
        guiding = vars(GuidanceParameters.pick(vars(parameters.supervisor))) | {"door_help": parameters.door_help}
        bus.start("motion_mapper", MapperWiring, vars(parameters.mapping) | vars(parameters.speeds) | guiding)
        supervising = vars(parameters.supervisor) | {way: getattr(parameters.mapping, way) for way in CONVENTIONAL}
        self._drive = bus.start("safety_supervisor", _ReplayedDrive, supervising, MemoryLatch())
        bus.deliver()
        if keep_awake:
            self._drive.stage.state = State(Mode.DRIVING, Reason.STARTUP)
        self._keep_awake = keep_awake
        self._stands_in_for_lidar = parameters.supervisor.lidar  # A recording has none that could fall silent.
        self._sensed: dict[str, Any] = {}
        self._rate, self._hop = profile.info.rate, profile.hop

    def expect_scans(self) -> None:
        """From now on a lidar's silence counts, where the `lidar` parameter says so."""
        self._stands_in_for_lidar = False

    def hear_scan(self, scan: Scan) -> None:
        """The supervisor hears it with the next decision."""
        self.expect_scans()
        self.hear("scan", Ranges(0.0, scan))

    def hear(self, topic: str, message: Any) -> None:
        """Take what one of the chair's sensors has said. Its stamp becomes that of the next decision."""
        self._sensed[topic] = message

    def said(self, topic: str) -> Any:
        """Return what a topic last carried, or nothing."""
        return self._bus.last.get(topic)

    def process(self, block: Block) -> list[Outcome]:
        if self._keep_awake:
            return self._process(block)
        # The classifier learns from a wake sequence, so it must hear of one before its next decision.
        starts = range(0, len(block.samples), self._hop)
        hops = (Block(block.start_s + row / self._rate, block.samples[row : row + self._hop]) for row in starts)
        return [outcome for hop in hops for outcome in self._process(hop)]

    def _process(self, block: Block) -> list[Outcome]:
        outcomes = []
        for decision in self._classifier.stage.process(self._filter(block)):
            unproven, row = self._preprocessor.stage.unproven, round((decision.time_s - block.start_s) * self._rate)
            self._preprocessor.tell_unproven(unproven is not None and bool(unproven[row]))
            outcomes.append(self._supervise(decision))
        return outcomes

    def _supervise(self, decision: Decision) -> Outcome:
        bus, now_s = self._bus, decision.time_s
        bus.now_s, faults = now_s, self._faults_until(now_s)
        bus.publish("emg/fault", str(faults[0]) if faults else "")
        bus.publish("estop", False)  # A recording has no stop button that could fall silent.
        bus.publish("blink_stop", False)  # Nor are its blinks decoded here.
        if self._stands_in_for_lidar:
            bus.publish("scan", Ranges(now_s, _OPEN_SPACE))
        while self._sensed:
            topic, message = self._sensed.popitem()
            bus.publish(topic, message._replace(stamp_s=now_s))
        self._drive.may_wake = self._keep_awake and decision.guess == REST_NAME and decision.confidence > 0
        self._classifier.tell(decision)
        bus.deliver()
        return Outcome(decision, bus.last["cmd_vel"].velocity, self._drive.stage.state, bus.last["direction"])
