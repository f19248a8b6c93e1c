"""Runs the simulated chair or arm behind the same topics, whichever simulator it is in."""

from std_msgs.msg import String

from myodrive.control.joint_law import LoadParameters
from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.stepped_simulation import SteppedSimulation
from myodrive.nodes.plumbing.wired import WiredNode
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_arm, open_simulator
from myodrive.simulation.engines.gazebo.installs import find_gazebo
from myodrive.simulation.engines.simulator import SimulatorParameters
from myodrive.simulation.machines.arm import Arm
from myodrive.simulation.rigs.arm_base import ArmBase
from myodrive.simulation.rigs.chair_base import ChairBase
from myodrive.tasks.settings import TaskParameters
from myodrive.tasks.wiring import OK, Health


class SimulatorNode(WiredNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        settings = SimulatorParameters.pick(self.values)
        gazebo = find_gazebo(settings.gazebo_version) if settings.simulator == "gazebo" else None
        self._engine = f"gazebo {gazebo.version}" if gazebo else settings.simulator
        base: ArmBase | ChairBase
        if TaskParameters.pick(self.values).task == "joint":
            base = ArmBase(self, self.values, open_arm(settings, Arm(LoadParameters.pick(self.values).load_kg)))
        else:
            course = load_course(settings.course)
            self.publisher(topics.COURSE).publish(String(data=course.to_json()))
            base = ChairBase(self, self.values, open_simulator(settings, course))
        self._simulation = SteppedSimulation(self, base, settings)

    def now_s(self) -> float:
        return self._simulation.time_s

    def health(self) -> Health:
        return Health(OK, f"running {self._engine}", {"time_s": self._simulation.time_s})

    def close(self) -> None:
        self._simulation.close()
