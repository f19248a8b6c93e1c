"""The arm in its exoskeleton, read from its one description, in either simulator."""

from functools import cache
from typing import NamedTuple, Protocol
from xml.etree import ElementTree

from myodrive.control.elbow import Elbow
from myodrive.errors import InputError
from myodrive.simulation.chair import expand_xacro
from myodrive.simulation.simulator import SimulatorParameters

LIMB_IMU_AXIS = "-y"


class Arm(NamedTuple):
    load_kg: float = 0.0
    worn: bool = True  # Whether the exoskeleton is on it.

    def urdf(self, simulator: str = "any") -> str:
        return _urdf(self, simulator)

    @property
    def max_torque_nm(self) -> float:
        return float(next(ElementTree.fromstring(self.urdf()).iterfind("joint/limit")).attrib["effort"])


class ArmObservation(NamedTuple):
    time_s: float
    elbow: Elbow
    turn_rates: tuple[float, ...]  # Of the forearm, in its own axes.


class ArmSimulator(Protocol):
    def step(self, torque_nm: float) -> ArmObservation | None:
        """Advance by `STEP_S` under the muscles' and the motor's torque together. Return nothing while paused."""

    def close(self) -> None: ...


@cache
def _urdf(arm: Arm, simulator: str) -> str:
    return expand_xacro("arm.urdf.xacro", simulator=simulator, load_kg=f"{arm.load_kg:f}", worn=str(arm.worn))


def open_arm(parameters: SimulatorParameters, arm: Arm) -> ArmSimulator:
    if parameters.simulator == "mujoco":
        from myodrive.simulation.mujoco_arm import MujocoArm

        return MujocoArm(arm, parameters.gui)

    from myodrive.simulation.gazebo.classic_arm import ClassicArm
    from myodrive.simulation.gazebo.installs import find_gazebo

    gazebo = find_gazebo(parameters.gazebo_version)
    if gazebo.version != "classic":
        raise InputError("Gazebo Harmonic has only the powered chair; use MuJoCo or Gazebo 11")
    return ClassicArm(gazebo, arm, parameters.gui)
