"""Runs the simulated chair or arm behind the same topics, whichever simulator it is in."""

from std_msgs.msg import String

from myodrive.graph.settings import TaskParameters
from myodrive.nodes import topics
from myodrive.nodes.arm_simulation import ArmSimulation
from myodrive.nodes.base import OK, BaseNode, Health
from myodrive.nodes.harmonic_guard import HarmonicGuard
from myodrive.nodes.stepped_simulation import SteppedSimulation
from myodrive.simulation.course import load_course
from myodrive.simulation.gazebo.harmonic import HarmonicProcesses
from myodrive.simulation.gazebo.installs import find_gazebo
from myodrive.simulation.simulator import SimulatorParameters, open_simulator


class SimulatorNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        settings = SimulatorParameters.pick(self.values)
        gazebo = find_gazebo(settings.gazebo_version) if settings.simulator == "gazebo" else None
        self._engine = f"gazebo {gazebo.version}" if gazebo else settings.simulator
        self._simulation: ArmSimulation | HarmonicGuard | SteppedSimulation
        if TaskParameters.pick(self.values).task == "joint":
            self._simulation = ArmSimulation(self, settings)
            return
        course = load_course(settings.course)
        self.publisher(topics.COURSE).publish(String(data=course.to_json()))
        if gazebo and gazebo.version == "harmonic":
            self._simulation = HarmonicGuard(self, HarmonicProcesses(gazebo, course, settings, self.get_namespace()))
        else:
            self._simulation = SteppedSimulation(self, open_simulator(settings, course), settings)

    def health(self) -> Health:
        return Health(OK, f"running {self._engine}", {"time_s": self._simulation.time_s})

    def close(self) -> None:
        self._simulation.close()
