"""What every simulator does, and its parameters."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from myodrive.parameters import Parameters, parameter
from myodrive.safety.chair.velocity import Velocity
from myodrive.safety.elbow.limits import Elbow
from myodrive.signal.stream import Array
from myodrive.simulation.machines.chair import WheelTorques

STEP_S = 0.02  # Also the period of /clock: a Python node spends a third of a core on one of 1 kHz.


@dataclass(frozen=True)
class CourseParameters(Parameters):
    course: str = parameter("default", "A course that ships, or the path of your own.")


@dataclass(frozen=True)
class SimulatorParameters(CourseParameters):
    simulator: str = parameter("mujoco", "The physics engine.", choices=("mujoco", "gazebo"))
    gazebo_version: str = parameter(
        "auto", "Which Gazebo. `auto` prefers Harmonic to Gazebo 11.", choices=("auto", "classic", "harmonic")
    )
    chair: str = parameter("powered", "Which chair is simulated.", choices=("powered", "manual"))
    gui: bool = parameter(False, "Whether to open the simulator's window.")
    real_time_factor: float = parameter(
        1.0, "The most simulated seconds in a real one. The simulator also waits for the nodes.", within=(0.1, 50)
    )


class Pose(NamedTuple):
    x: float
    y: float
    yaw: float


def yaw_of(x: float, y: float, z: float, w: float) -> float:
    return math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z))


@dataclass(frozen=True)
class Observation:
    """The truth about the chair. Rates and acceleration are in its own axes."""

    time_s: float
    position: tuple[float, ...]
    orientation: tuple[float, ...]  # x, y, z, w
    speed_mps: float
    turn_rates: tuple[float, ...]
    acceleration: tuple[float, ...]  # As an accelerometer feels it, gravity included.
    joint_angles: tuple[float, ...]  # In the order of `Chair.joints`, as are the speeds.
    joint_speeds: tuple[float, ...]
    touching: bool  # A wall.
    ranges: Array | None  # When the lidar has a new scan.

    @property
    def pose(self) -> Pose:
        return Pose(self.position[0], self.position[1], yaw_of(*self.orientation))

    @property
    def velocity(self) -> Velocity:
        return Velocity(self.speed_mps, self.turn_rates[2])


class Simulator(Protocol):
    def step(self, command: Velocity | WheelTorques) -> Observation | None:
        """Advance by `STEP_S`. Return nothing while the simulator is paused."""

    def close(self) -> None: ...


class ArmObservation(NamedTuple):
    time_s: float
    elbow: Elbow
    turn_rates: tuple[float, ...]  # Of the forearm, in its own axes.


class ArmSimulator(Protocol):
    def step(self, torque_nm: float) -> ArmObservation | None:
        """Advance by `STEP_S` under the muscles' and the motor's torque together. Return nothing while paused."""

    def close(self) -> None: ...
