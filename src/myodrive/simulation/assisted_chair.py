"""The push graph's stages on the simulated bus, between a virtual rider and a manual chair."""

from dataclasses import dataclass, field

from myodrive.control.assist import AssistLaw, AssistParameters
from myodrive.control.assist_supervisor import NO_TORQUE, AssistLimits, AssistSupervisor, Pair
from myodrive.control.supervisor import SupervisorParameters
from myodrive.control.watchdog import Watchdog
from myodrive.decoding.push.detector import PushDetector
from myodrive.decoding.push.profile import PushProfile
from myodrive.devices.pushing_arm import PushingArm
from myodrive.graph.settings import PUSH_NODES, BaseParameters
from myodrive.signal.stream import Block
from myodrive.simulation.bus import AnsweringStage, Bus, Stage
from myodrive.simulation.bus_stages import PreprocessorStage, RelayStage
from myodrive.simulation.chair import WheelTorques
from myodrive.simulation.push_rider import PushRider
from myodrive.simulation.simulator import STEP_S, Observation, Simulator

_SETTLE_S = 1.0


@dataclass(frozen=True)
class AssistSettings:
    law: AssistParameters = field(default_factory=AssistParameters)
    limits: AssistLimits = field(default_factory=AssistLimits)
    supervisor: SupervisorParameters = field(default_factory=SupervisorParameters)


class _Detector(Stage):
    hears = (("emg/filtered", "_hear"),)

    def __init__(self, bus: Bus, profile: PushProfile, settings: AssistParameters) -> None:
        super().__init__(bus)
        self._detector, self._law = PushDetector(profile), AssistLaw(settings)

    def _hear(self, block: Block | None) -> None:
        requests = [
            (decision.time_s, (self._law.request(decision.time_s, decision.assist),) * 2)
            for decision in (self._detector.process(block) if block else ())
        ]
        if requests:
            self.bus.publish("assist/request", requests[-1])


class _Supervisor(AnsweringStage):
    hears = (("emg/fault", "_signal"), ("assist/request", "_request"), ("joint_states", "_wheels"))

    def __init__(self, bus: Bus, settings: AssistSettings) -> None:
        super().__init__(bus)
        self.stage = AssistSupervisor(settings.supervisor, settings.limits)

    def _signal(self, fault: str) -> None:
        self.stage.hear_signal(self.now_s, fault)

    def _wheels(self, speeds: Pair | None) -> None:
        self.stage.hear_wheels(self.now_s, speeds or ())

    def _request(self, request: tuple[float, Pair] | None) -> None:
        stamp_s, torques = request or (self.now_s, ())
        self.stage.hear_torques(self.now_s, torques, stamp_s)
        self.answer()

    def step(self) -> None:
        self.bus.publish("assist/commands", self.stage.allow(self.now_s))


class _Motors(Stage):
    hears = (("assist/commands", "_hear"),)

    def __init__(self, bus: Bus) -> None:
        super().__init__(bus)
        self._watchdog, self._torques = Watchdog(BaseParameters().command_timeout_s), NO_TORQUE

    @property
    def torques(self) -> Pair:
        return NO_TORQUE if self._watchdog.starved(self.now_s) else self._torques

    def _hear(self, torques: Pair) -> None:
        self._watchdog.feed(self.now_s)
        self._torques = torques


class AssistedChair:
    """Only the arm's EMG and the wheels' speeds reach the stages."""

    def __init__(self, simulator: Simulator, arm: PushingArm, profile: PushProfile, settings: AssistSettings) -> None:
        self.profile, self.bus = profile, Bus()
        self._simulator, self._arm, self._settings = simulator, arm, settings
        self._motors = _Motors(self.bus)
        for node in PUSH_NODES:
            self.start(node)
        self.bus.stages["motors"] = self._motors
        self.hands, self.motors = WheelTorques(), NO_TORQUE  # During the last step.
        self.seen = self._move(WheelTorques())

    def start(self, node: str) -> None:
        """Start a node afresh, in the place of any that ran."""
        bus, profile, settings = self.bus, self.profile, self._settings
        bus.stages[node] = {
            "emg_driver": lambda: RelayStage(bus),
            "preprocessor": lambda: PreprocessorStage(bus, profile),
            "push_detector": lambda: _Detector(bus, profile, settings.law),
            "safety_supervisor": lambda: _Supervisor(bus, settings),
        }[node]()

    @property
    def supervisor(self) -> AssistSupervisor | None:
        stage = self.bus.stages["safety_supervisor"]
        return stage.stage if isinstance(stage, _Supervisor) else None

    def settle(self) -> None:
        while self.bus.now_s < _SETTLE_S:
            self.step(0.0, WheelTorques())

    def wake(self) -> str:
        """Return why not, or nothing."""
        return self.supervisor.wake(self.bus.now_s) if self.supervisor else "there is no supervisor"

    def follow(self, rider: PushRider) -> None:
        hands = rider.push(self.seen)
        self.step(rider.effort, hands)

    def step(self, effort: float, hands: WheelTorques) -> None:
        self.hands, self.motors = hands, self._motors.torques
        self.seen = self._move(WheelTorques(hands.left + self.motors[0], hands.right + self.motors[1]))
        self.bus.publish("joint_states", self.seen.joint_speeds[:2])
        self.bus.publish("arm", Block(self.bus.now_s, self._arm.exert(effort, round(STEP_S * self._arm.info.rate))))
        self.bus.advance(round(self.bus.now_s + STEP_S, 6))

    def _move(self, torques: WheelTorques) -> Observation:
        while (seen := self._simulator.step(torques)) is None:
            pass  # Paused.
        return seen
