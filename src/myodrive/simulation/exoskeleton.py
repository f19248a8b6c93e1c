"""The joint graph's stages on the simulated bus, between an arm's EMG and the motor at its elbow."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from myodrive.control.elbow import Elbow, ElbowLimits
from myodrive.control.joint_law import JointLawParameters, JointRequest
from myodrive.control.joint_supervisor import JointSupervisor
from myodrive.control.lowering import LoweringBase
from myodrive.control.state import Mode
from myodrive.control.supervisor import SupervisorParameters
from myodrive.control.watchdog import Watchdog
from myodrive.decoding.joint.profile import JointProfile
from myodrive.graph.settings import JOINT_NODES, BaseParameters
from myodrive.joint_requester import JointRequester
from myodrive.signal.fatigue import FatigueParameters
from myodrive.signal.stream import Block
from myodrive.simulation.arm import ArmSimulator
from myodrive.simulation.bus import AnsweringStage, Bus, Stage
from myodrive.simulation.bus_stages import PreprocessorStage, RelayStage
from myodrive.simulation.simulator import STEP_S


@dataclass(frozen=True)
class ExoskeletonSettings:
    law: JointLawParameters = field(default_factory=JointLawParameters)
    limits: ElbowLimits = field(default_factory=ElbowLimits)


class _Estimator(Stage):
    hears = (("emg/filtered", "_hear"), ("joint_states", "_elbow"), ("imu", "_imu"))

    def __init__(self, bus: Bus, profile: JointProfile, settings: JointLawParameters) -> None:
        super().__init__(bus)
        self._stage = JointRequester(profile, settings, FatigueParameters())

    def _elbow(self, elbow: Elbow | None) -> None:
        if elbow:
            self._stage.law.hear_elbow(elbow)

    def _imu(self, turn_rates: tuple[float, ...]) -> None:
        self._stage.law.hear_imu(turn_rates)

    def _hear(self, block: Block | None) -> None:
        if block and (stamped := self._stage.process(block)):
            self.bus.publish("elbow/request", stamped)


class _Supervisor(AnsweringStage):
    hears = (("emg/fault", "_signal"), ("elbow/request", "_request"), ("joint_states", "_elbow"))

    def __init__(self, bus: Bus, limits: ElbowLimits) -> None:
        super().__init__(bus)
        self.stage, self.wanted_rad = JointSupervisor(SupervisorParameters(), limits), 0.0

    def step(self) -> None:
        self.bus.publish("elbow/commands", self.stage.allow(self.now_s))

    def _signal(self, fault: str) -> None:
        self.stage.hear_signal(self.now_s, fault)

    def _elbow(self, elbow: Elbow | None) -> None:
        self.stage.hear_elbow(self.now_s, elbow or Elbow(math.nan))
        if self.stage.state.mode is not Mode.DRIVING:
            self.answer()

    def _request(self, stamped: tuple[float, JointRequest] | None) -> None:
        stamp_s, (self.wanted_rad, torque_nm) = stamped or (self.now_s, (math.nan, math.nan))
        self.stage.hear_torque(self.now_s, torque_nm, stamp_s)
        self.answer()


class _Motor(Stage):
    hears = (("elbow/commands", "_hear"),)

    def __init__(self, bus: Bus, limits: ElbowLimits) -> None:
        super().__init__(bus)
        self._watchdog, self._command_nm = Watchdog(BaseParameters().command_timeout_s), 0.0
        self._base = LoweringBase(limits.max_elbow_nm, limits.max_elbow_nmps)

    def torque(self, elbow: Elbow) -> float:
        return self._base.torque(0.0 if self._watchdog.starved(self.now_s) else self._command_nm, elbow, STEP_S)

    def _hear(self, torque_nm: float) -> None:
        self._watchdog.feed(self.now_s)
        self._command_nm = torque_nm


class Exoskeleton:
    """Only the EMG, the elbow's encoder and the forearm's IMU reach the stages."""

    def __init__(self, simulator: ArmSimulator, profile: JointProfile, settings: ExoskeletonSettings) -> None:
        self.profile, self.settings, self.bus, self._simulator = profile, settings, Bus(), simulator
        for node in JOINT_NODES:
            self.start(node)
        self.bus.stages["motor"] = self._motor = _Motor(self.bus, settings.limits)
        self.elbow, self.motor_nm = Elbow(), 0.0  # After the last step, and during it.

    def start(self, node: str) -> None:
        """Start a node afresh, in the place of any that ran."""
        bus, profile, settings = self.bus, self.profile, self.settings
        bus.stages[node] = {
            "emg_driver": lambda: RelayStage(bus),
            "preprocessor": lambda: PreprocessorStage(bus, profile),
            "joint_estimator": lambda: _Estimator(bus, profile, settings.law),
            "safety_supervisor": lambda: _Supervisor(bus, settings.limits),
        }[node]()

    @property
    def supervisor(self) -> JointSupervisor | None:
        stage = self.bus.stages["safety_supervisor"]
        return stage.stage if isinstance(stage, _Supervisor) else None

    @property
    def wanted_rad(self) -> float:
        stage = self.bus.stages["safety_supervisor"]
        return stage.wanted_rad if isinstance(stage, _Supervisor) else math.nan

    @property
    def awake(self) -> bool:
        return self.supervisor is not None and self.supervisor.state.mode is Mode.DRIVING

    def wake(self) -> str:
        """Return why not, or nothing."""
        return self.supervisor.wake(self.bus.now_s) if self.supervisor else "there is no supervisor"

    def step(self, own_nm: float, emg: Iterable[Block]) -> None:
        """`own_nm` is the arm's own torque during this step, and `emg` its samples."""
        self.motor_nm = self._motor.torque(self.elbow)
        while (seen := self._simulator.step(own_nm + self.motor_nm)) is None:
            pass  # Paused.
        self.elbow = seen.elbow
        self.bus.publish("joint_states", seen.elbow)
        self.bus.publish("imu", seen.turn_rates)
        for block in emg:
            self.bus.publish("arm", block)
        self.bus.advance(round(self.bus.now_s + STEP_S, 6))
