"""The gesture graph on the bus, between a rider who holds a gesture and a powered chair."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from myodrive.control.mapping import MappingParameters
from myodrive.decoding.gesture.profile import Profile
from myodrive.devices.player import MusclePlayer
from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.safety.chair.cruise import ENGAGE_S
from myodrive.safety.chair.ramp import RampLimits, VelocityRamp
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.signal.recording import REST_NAME
from myodrive.simulation.course import Box, Course
from myodrive.simulation.engines.mujoco_chair import MujocoSimulator
from myodrive.simulation.engines.simulator import STEP_S, Observation, Simulator
from myodrive.simulation.rigs.chair_base import ChairBase
from myodrive.simulation.rigs.rig import Rig

_ENDS = tuple(Box((x_m, 0, 0.5), (0.1, 6, 1)) for x_m in (2.8, -1.2))
_SIDES = tuple(Box((10, y_m, 0.5), (40, 0.1, 1)) for y_m in (1.5, -1.5))
_ROOM = Course("room", "A wall ahead and one behind, both within reach.", 60, _ENDS, (), ())
_HALL = Course("hall", "A long way between two walls.", 60, _SIDES, (), ())
SCENES = {
    "room": (_ROOM, True),
    "room, with lidar false": (_ROOM, False),
    "hall": (_HALL, True),
    "cruise": (_HALL, True),
    "switched": (_ROOM, True),
}
_SETTLE_S = 2.0


class _Switched:
    """A chair whose own controller reads the switches 60 ms late, and does its own ramping."""

    def __init__(self, simulator: Simulator) -> None:
        self._simulator, self._ramp, self._read = simulator, VelocityRamp(RampLimits()), deque([STILL] * 3)

    def step(self, command: Any) -> Observation | None:
        self._read.append(command)
        return self._simulator.step(self._ramp.follow(self._read.popleft(), STEP_S))

    def close(self) -> None:
        self._simulator.close()


class ChairDrive(Rig):
    def __init__(
        self, profile: Profile, placement: str, gesture: str, max_speed_mps: float, seed: int, scene: str = "room"
    ) -> None:
        course, lidar = SCENES[scene]
        self._cruises = scene == "cruise"
        values = {"lidar": lidar, "max_speed_mps": max_speed_mps, "cruise": self._cruises, "stop_button": self._cruises}
        simulator: Simulator = MujocoSimulator(course)
        if scene == "switched":
            values |= {"switched": True, "min_speed_share": 1.0, "door_help": False}
            simulator = _Switched(simulator)
        super().__init__("gesture", profile, values, ChairBase, simulator, {})
        self.gesture, self.rider = gesture, MusclePlayer(SyntheticMuscles(placement, seed))
        self.seen: Observation = self._move()
        patterns = MappingParameters().patterns(profile.classes)
        self.gestures = {way: gesture for way, (gesture, taps) in patterns.items() if not taps}

    @property
    def command(self) -> Velocity:
        """What the wheels were told for the last step."""
        return Velocity(*self.base.obeyed)

    def moments(self, count: int, apart_steps: int) -> Iterator["ChairDrive"]:
        """Wake the chair, make the gesture, and yield copies from along the way."""
        while self.bus.now_s < _SETTLE_S:
            self.step()
        if refusal := self.wake():
            raise RuntimeError(f"the healthy chair did not wake: {refusal}")
        self.rider.follow(self.gesture)
        if self._cruises:
            self._set_cruising()
        for _ in range(count):
            for _ in range(apart_steps):
                self.step()
            yield self.branch()

    def _set_cruising(self) -> None:
        for gesture, duration_s in ((self.gesture, ENGAGE_S + 0.5), (REST_NAME, 1.0)):
            self.rider.follow(gesture)
            for _ in range(round(duration_s / STEP_S)):
                self.step()
        if self.command.linear <= 0:
            raise RuntimeError("the healthy chair did not cruise")

    def step(self) -> None:
        if self._cruises:
            self.bus.publish("estop", False)
        self.seen = self._step(block for block, _ in self.rider.advance(round(self.bus.now_s + STEP_S, 6)))
