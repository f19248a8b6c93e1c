"""The names of release 0.1.0, where each Gazebo had classes of its own."""

from myodrive.simulation.course import Course
from myodrive.simulation.engines.gazebo.bridge import GazeboArm, GazeboBridge, GazeboSimulator
from myodrive.simulation.engines.gazebo.installs import Gazebo
from myodrive.simulation.engines.simulator import SimulatorParameters

ClassicBridge, ClassicSimulator, ClassicArm = GazeboBridge, GazeboSimulator, GazeboArm


class HarmonicProcesses(GazeboSimulator):
    def __init__(self, gazebo: Gazebo, course: Course, settings: SimulatorParameters, namespace: str) -> None:
        super().__init__(gazebo, course, settings.gui)
        self.settings = settings

    def check(self) -> None:
        if self._server.poll() is not None:
            raise self._failure("has ended")
