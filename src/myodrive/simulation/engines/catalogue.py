"""Opens a chair or the arm in the engine that the parameters choose, and imports only that one."""

from myodrive.errors import InputError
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

    from myodrive.simulation.engines.gazebo.classic import ClassicSimulator
    from myodrive.simulation.engines.gazebo.installs import find_gazebo

    gazebo = find_gazebo(parameters.gazebo_version)
    if gazebo.version != "classic":
        raise InputError("Gazebo Harmonic is reached only through ROS; leave out --direct, and source ROS 2")
    return ClassicSimulator(gazebo, course, parameters.gui, load_chair(parameters.chair))


def open_arm(parameters: SimulatorParameters, arm: Arm) -> ArmSimulator:
    if parameters.simulator == "mujoco":
        from myodrive.simulation.engines.mujoco_arm import MujocoArm

        return MujocoArm(arm, parameters.gui)

    from myodrive.simulation.engines.gazebo.classic_arm import ClassicArm
    from myodrive.simulation.engines.gazebo.installs import find_gazebo

    gazebo = find_gazebo(parameters.gazebo_version)
    if gazebo.version != "classic":
        raise InputError("Gazebo Harmonic has only the powered chair; use MuJoCo or Gazebo 11")
    return ClassicArm(gazebo, arm, parameters.gui)
