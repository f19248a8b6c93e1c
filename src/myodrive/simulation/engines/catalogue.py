"""Opens a chair or the arm in the engine that the parameters choose, and imports only that one."""

from myodrive.simulation.course import Course
from myodrive.simulation.engines.simulator import ArmSimulator, Simulator, SimulatorParameters
from myodrive.simulation.engines.walkers import Peopled
from myodrive.simulation.machines.arm import Arm
from myodrive.simulation.machines.chair import load_chair


def open_simulator(parameters: SimulatorParameters, course: Course) -> Simulator:
    simulator = _open_engine(parameters, course)
    return Peopled(simulator, course.people, load_chair(parameters.chair)) if course.people else simulator


def _open_engine(parameters: SimulatorParameters, course: Course) -> Simulator:
    if parameters.simulator == "mujoco":
        from myodrive.simulation.engines.mujoco_chair import MujocoSimulator

        return MujocoSimulator(course, parameters.gui, load_chair(parameters.chair))

    from myodrive.simulation.engines.gazebo.bridge import GazeboSimulator
    from myodrive.simulation.engines.gazebo.installs import find_gazebo

    return GazeboSimulator(find_gazebo(parameters.gazebo_version), course, parameters.gui, load_chair(parameters.chair))


def open_arm(parameters: SimulatorParameters, arm: Arm) -> ArmSimulator:
    if parameters.simulator == "mujoco":
        from myodrive.simulation.engines.mujoco_arm import MujocoArm

        return MujocoArm(arm, parameters.gui)

    from myodrive.simulation.engines.gazebo.bridge import GazeboArm
    from myodrive.simulation.engines.gazebo.installs import find_gazebo

    return GazeboArm(find_gazebo(parameters.gazebo_version), arm, parameters.gui)
