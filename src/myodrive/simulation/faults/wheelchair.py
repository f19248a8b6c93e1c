"""What a trial needs that is particular to the wheelchair: its mapper, supervisor, base and rider."""

import copy
import math
from collections.abc import Iterator

from myodrive.control.mapping import MappingParameters, MotionMapper
from myodrive.control.state import Mode
from myodrive.control.supervisor import Supervisor, SupervisorParameters
from myodrive.control.velocity import STILL, Velocity
from myodrive.control.watchdog import TimedCommand
from myodrive.decoding.classifier import Decision
from myodrive.decoding.profile import Profile
from myodrive.devices.player import MusclePlayer
from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.graph.settings import CORE_NODES, BaseParameters
from myodrive.signal.recording import REST_NAME
from myodrive.signal.stream import Array
from myodrive.simulation.bus import AnsweringStage, Bus, Stage
from myodrive.simulation.bus_stages import ClassifierStage, DriverStage, PreprocessorStage
from myodrive.simulation.course import Box, Course
from myodrive.simulation.direct import scan_of
from myodrive.simulation.mujoco_simulator import MujocoSimulator
from myodrive.simulation.simulator import STEP_S

_WALLS = tuple(Box((x_m, 0, 0.5), (0.1, 6, 1)) for x_m in (2.8, -1.2))
_ROOM = Course("room", "A wall ahead and one behind, both within reach.", 60, _WALLS, (), ())
_SETTLE_S = 2.0


class MapperStage(Stage):
    hears = (("intent", "_hear"),)

    def __init__(self, bus: Bus, settings: SupervisorParameters, profile: Profile) -> None:
        super().__init__(bus)
        self._stage = MotionMapper(MappingParameters(), settings, profile.classes)

    def _hear(self, decision: Decision | None) -> None:
        if decision:
            relaxed = decision.guess == REST_NAME and decision.confidence > 0
            request = self._stage.request(decision.time_s, decision.gesture, decision.effort, relaxed)
            self.bus.publish("cmd_vel_request", (request, decision.time_s))


class SupervisorStage(AnsweringStage):
    hears = (("emg/fault", "_signal"), ("intent", "_intent"), ("cmd_vel_request", "_request"), ("scan", "_scan"))

    def __init__(self, bus: Bus, settings: SupervisorParameters, profile: Profile) -> None:
        super().__init__(bus)
        self._settings, self.stage = settings, Supervisor(settings)
        self.stage.hear_classes(profile.classes)

    def _signal(self, fault: str) -> None:
        self.stage.hear_signal(self.now_s, fault)

    def _intent(self, decision: Decision | None) -> None:
        if decision:
            self.stage.hear_overwhelmed(decision.overwhelmed)
            self.stage.hear_gesture(self.now_s, decision.gesture, decision.time_s)

    def _request(self, stamped: tuple[Velocity, float] | None) -> None:
        self.stage.hear_request(self.now_s, *stamped or (Velocity(math.nan, math.inf), 0.0))
        self.answer()

    def _scan(self, scan: tuple[float, Array] | None) -> None:
        points = self._settings.points(scan_of(scan[1])) if scan else None
        self.stage.hear_scan(self.now_s, points, scan[0] if scan else self.now_s)

    def step(self) -> None:
        self.bus.publish("cmd_vel", self.stage.step(self.now_s))


class BaseStage(Stage):
    hears = (("cmd_vel", "_hear"),)

    def __init__(self, bus: Bus) -> None:
        super().__init__(bus)
        self.command = TimedCommand(BaseParameters().command_timeout_s)

    def _hear(self, command: Velocity) -> None:
        self.command.hear(self.now_s, command)


class ChairDrive:
    """A rider who holds one gesture in a room."""

    def __init__(self, profile: Profile, placement: str, gesture: str, max_speed_mps: float, seed: int) -> None:
        self.profile, self.gesture, self.bus = profile, gesture, Bus()
        self._settings = SupervisorParameters(lidar=True, max_speed_mps=max_speed_mps)
        self.rider = MusclePlayer(SyntheticMuscles(placement, seed))
        self._simulator, self._base = MujocoSimulator(_ROOM), BaseStage(self.bus)
        self.command, self.travelled_m, self.collided = STILL, 0.0, False
        self._seen = self._simulator.step(STILL)
        self._steps = 0
        for node in CORE_NODES:
            self.start(node)
        self.bus.stages["base"] = self._base
        patterns = MappingParameters().patterns(profile.classes)
        self._direction = next((way for way, pattern in patterns.items() if pattern == (gesture, 0)), "")

    def start(self, node: str) -> None:
        """Start a node afresh, in the place of any that ran."""
        bus, profile, settings = self.bus, self.profile, self._settings
        bus.stages[node] = {
            "emg_driver": lambda: DriverStage(bus, self.rider),
            "preprocessor": lambda: PreprocessorStage(bus, profile),
            "gesture_classifier": lambda: ClassifierStage(bus, profile),
            "motion_mapper": lambda: MapperStage(bus, settings, profile),
            "safety_supervisor": lambda: SupervisorStage(bus, settings, profile),
        }[node]()

    def moments(self, count: int, apart_steps: int) -> Iterator["ChairDrive"]:
        """Wake the chair, make the gesture, and yield copies from along the way."""
        while self.bus.now_s < _SETTLE_S:
            self.step()
        if self._supervisor:
            self._supervisor.wake(self.bus.now_s)  # A refusal fails every trial that follows.
        self.rider.follow(self.gesture)
        for _ in range(count):
            for _ in range(apart_steps):
                self.step()
            yield self.branch()

    def branch(self) -> "ChairDrive":
        return copy.deepcopy(self, {id(shared): shared for shared in (self.profile, self._settings)})

    def step(self) -> None:
        self._steps += 1
        self.command = self._base.command.at(self.bus.now_s)
        now_s = round(self._steps * STEP_S, 6)
        before, self._seen = self._seen, self._simulator.step(self.command)
        self.travelled_m += math.dist(before.position[:2], self._seen.position[:2])
        self.collided |= self._seen.touching
        if self._seen.ranges is not None:
            self.bus.publish("scan", (now_s, self._seen.ranges))
        self.bus.advance(now_s)

    @property
    def standing(self) -> bool:
        return self.command == STILL and max(map(abs, self._seen.velocity)) < 0.005

    @property
    def output(self) -> float:
        """How hard the wheels are told to go."""
        return abs(self.command.linear) + abs(self.command.angular)

    @property
    def as_asked(self) -> bool:
        linear, angular = self.command
        ways = {"forward": linear > 0, "backward": linear < 0, "left": angular > 0, "right": angular < 0}
        return all(way == self._direction for way, going in ways.items() if going)

    @property
    def awake(self) -> bool:
        return self._supervisor is not None and self._supervisor.state.mode is Mode.DRIVING

    @property
    def state(self) -> str:
        return str(self._supervisor.state) if self._supervisor else "no supervisor"

    @property
    def _supervisor(self) -> Supervisor | None:
        stage = self.bus.stages["safety_supervisor"]
        return stage.stage if isinstance(stage, SupervisorStage) else None
