"""Which parameters each node has. It imports no ROS, so a config is checked before anything starts."""

from dataclasses import dataclass
from functools import cache

from myodrive.control.assist import AssistParameters
from myodrive.control.guidance import GuidanceParameters, HelpParameters
from myodrive.control.hand import HandParameters
from myodrive.control.joint_law import JointLawParameters, LoadParameters
from myodrive.control.mapping import MappingParameters
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.devices.sensors.catalogue import SENSORS
from myodrive.devices.sources import SourceParameters
from myodrive.moved import moved_names
from myodrive.parameters import Declaration, Parameters, parameter
from myodrive.safety.assist.hold import HoldParameters
from myodrive.safety.assist.supervisor import AssistLimits
from myodrive.safety.chair.speed_modes import SpeedModeParameters
from myodrive.safety.chair.velocity import SpeedLimits
from myodrive.safety.elbow.limits import ElbowLimits
from myodrive.safety.hand import HandLimits
from myodrive.safety.inputs import BlinkParameters
from myodrive.safety.supervisor import SupervisorParameters
from myodrive.safety.watchdog import DriftParameters
from myodrive.signal.fatigue import FatigueParameters
from myodrive.simulation.engines.simulator import CourseParameters, SimulatorParameters
from myodrive.tasks.settings import (
    TASK_NODES,
    AnnouncerParameters,
    BaseParameters,
    ClockParameters,
    CommandParameters,
    FrameParameters,
    LatchParameters,
    ProfileParameters,
    RequestParameters,
    SoundParameters,
    TaskParameters,
)


@dataclass(frozen=True)
class GraphParameters(Parameters):
    namespace: str = parameter(
        "", "The namespace of every node and topic. Any value, `/` too, lets a demo or a replay command a base outside."
    )
    without: tuple[str, ...] = parameter((), "Nodes not to start, as when they run on another host.")
    remap: tuple[str, ...] = parameter((), "ROS remapping rules, as `from:=to` or `node:from:=to`.")
    one_process: bool = parameter(
        False, "Whether the nodes from emg_driver to safety_supervisor share a process, to save memory."
    )
    publish_description: bool = parameter(
        False, "Whether to start robot_state_publisher with the chair's description, where it is installed."
    )
    rviz: bool = parameter(False, "Whether to open RViz.")
    discovery: str = parameter(
        "localhost",
        "Who can see and command the graph: programs on this machine, or every host on its network.",
        choices=("localhost", "subnet"),
    )


@dataclass(frozen=True)
class DriverParameters(Parameters):
    wait_for: tuple[str, ...] = parameter(
        (), "Nodes that must be up before the first sample is played. A graph fills this in itself."
    )


@dataclass(frozen=True)
class RehearsalParameters(Parameters):
    guarded_topics: tuple[str, ...] = parameter(
        (), "Topics on which a listener from outside ends the supervisor. A demo or a replay fills this in itself."
    )
    own_nodes: tuple[str, ...] = parameter(
        (), "The nodes that may listen on `guarded_topics`. A demo or a replay fills this in itself."
    )


@dataclass(frozen=True)
class RiderParameters(CourseParameters):
    result_file: str = parameter("", "Where to write the drive's outcome and path as JSON.")
    rider_has_button: bool = parameter(False, "Whether the virtual rider has a stop button, which it never presses.")


@dataclass(frozen=True)
class RecorderParameters(Parameters):
    record: str = parameter("", "A new folder for a bag of every topic. The recorder starts only if this is set.")


@dataclass(frozen=True)
class BlackBoxParameters(Parameters):
    black_box: str = parameter(
        "", "A folder for a bag of what led to each stop. The black box starts only if this is set."
    )
    black_box_s: float = parameter(180.0, "How much is kept from before a stop.", "s", (10, 900))
    black_box_mb: int = parameter(500, "The most disk space for those bags. The oldest make room.", "MB", (5, 100_000))


@dataclass(frozen=True)
class ConsoleParameters(Parameters):
    console: bool = parameter(False, "Whether to serve the browser console for this graph.")
    console_port: int = parameter(8642, "The console's port, or 0 for any that is free.", within=(0, 65535))
    console_host: str = parameter(
        "127.0.0.1", "The address that the console listens on. Any but loopback needs the token that it prints."
    )


NODES: dict[str, tuple[type[Parameters], ...]] = {
    "emg_driver": (SourceParameters, *(group for group, _ in SENSORS.values()), DriverParameters, ClockParameters),
    "preprocessor": (ProfileParameters, BlinkParameters, ClockParameters),
    "gesture_classifier": (ProfileParameters, DecisionParameters, FatigueParameters, SoundParameters, ClockParameters),
    "motion_mapper": (
        MappingParameters,
        SpeedLimits,
        GuidanceParameters,
        RequestParameters,
        CommandParameters,
        HandParameters,
        FrameParameters,
        ClockParameters,
    ),
    "push_detector": (ProfileParameters, AssistParameters, FatigueParameters, ClockParameters),
    "joint_estimator": (ProfileParameters, JointLawParameters, FatigueParameters, ClockParameters),
    "blink_detector": (BlinkParameters, DriftParameters, ClockParameters),
    "safety_supervisor": (
        TaskParameters,
        SupervisorParameters,
        AssistLimits,
        ElbowLimits,
        HandLimits,
        RequestParameters,
        CommandParameters,
        LatchParameters,
        ClockParameters,
        RehearsalParameters,
        FrameParameters,
    ),
    "simulator": (
        SimulatorParameters,
        BaseParameters,
        RequestParameters,
        TaskParameters,
        LoadParameters,
        ElbowLimits,
        HoldParameters,
        ClockParameters,
    ),
    "motor_driver": (MotorParameters, BaseParameters, HoldParameters),
    "virtual_rider": (RiderParameters, MappingParameters, SpeedModeParameters, HelpParameters, ClockParameters),
    "announcer": (AnnouncerParameters, CommandParameters, ClockParameters),
    "recorder": (RecorderParameters, ClockParameters),
    "black_box": (BlackBoxParameters, ClockParameters),
    "console": (ConsoleParameters, ClockParameters),
}
SHARING_NODES = tuple(node for node in NODES if any(node in nodes for nodes in TASK_NODES.values()))


@cache
def declarations_of(node: str) -> dict[str, Declaration]:
    return {name: declared for group in NODES[node] for name, declared in group.declarations().items()}


@cache
def all_declarations() -> dict[str, Declaration]:
    """A name means the same in every node that has it."""
    of_nodes = {name: declared for node in NODES for name, declared in declarations_of(node).items()}
    return GraphParameters.declarations() | of_nodes


__getattr__ = moved_names(__name__)
