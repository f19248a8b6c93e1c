"""Finds what would make a node fail, before any has started."""

import os
from collections.abc import Callable
from pathlib import Path

from myodrive.control.guidance import HelpParameters
from myodrive.control.hand import HandParameters
from myodrive.control.joint_law import JointLawParameters
from myodrive.control.mapping import MappingParameters
from myodrive.decoding.gesture.profile import Profile, load_profile
from myodrive.decoding.joint.profile import load_joint_profile
from myodrive.decoding.push.profile import load_push_profile
from myodrive.decoding.sensor import SensorProfile
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.devices.player import MusclePlayer, Player
from myodrive.devices.sensors.catalogue import SENSORS
from myodrive.devices.sensors.link import channel_columns
from myodrive.devices.sources import SourceParameters, open_player
from myodrive.errors import InputError
from myodrive.gestures import CONVENTIONAL, SteeringParameters
from myodrive.graph.settings import NODES, RiderParameters, declarations_of
from myodrive.graph.switched import fit_to_switches
from myodrive.parameters import Value
from myodrive.recordings.bag.writer import check_new_bag
from myodrive.safety.assist.supervisor import AssistLimits, AssistSupervisor
from myodrive.safety.chair.scan import LidarMount
from myodrive.safety.chair.speed_modes import SpeedModeParameters
from myodrive.safety.elbow.limits import ElbowLimits
from myodrive.safety.elbow.supervisor import JointSupervisor
from myodrive.safety.supervisor import SupervisorParameters
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.gazebo.installs import find_gazebo
from myodrive.simulation.engines.gazebo.plugin import compiled_plugin
from myodrive.simulation.engines.simulator import SimulatorParameters
from myodrive.simulation.riders.driver import VirtualRider
from myodrive.simulation.riders.profiles import synthetic_profile
from myodrive.tasks.blink.sharing import check_blink_stop
from myodrive.tasks.settings import TaskParameters

Nodes = dict[str, dict[str, Value]]  # Each node, with the parameters that were set for it.
_DECODERS: dict[str, Callable[[str], SensorProfile]] = {
    "push_detector": load_push_profile,
    "joint_estimator": load_joint_profile,
    "gesture_classifier": load_profile,
}
# What is set for this node alone also holds for any other that checks or backs up its work.
_SHARED_BY = {
    "safety_supervisor": ("max_rollback_nm", "base_frame", *LidarMount.declarations()),
    "motion_mapper": ("hand_speed_radps", *CONVENTIONAL, "door_help", "bends"),
    "announcer": ("sound",),
}


def prepare(nodes: Nodes) -> None:
    """Check the nodes' parameters against each other, and give a synthetic source its profile."""
    fit_to_switches(nodes)
    for node, values in nodes.items():
        for group in NODES[node]:
            group.pick(values)
    share(nodes)
    if "simulator" in nodes:
        _check_simulator(SimulatorParameters.pick(nodes["simulator"]))
        for node in nodes.keys() & {"safety_supervisor", "motion_mapper"}:  # A real robot's tf may be in the domain.
            nodes[node].setdefault("base_frame", "none")
    if record := nodes.get("recorder", {}).get("record"):
        check_new_bag(Path(os.path.expanduser(str(record))))
    source = SourceParameters.pick(nodes["emg_driver"]) if "emg_driver" in nodes else None
    player = open_player(source, ready=False) if source and source.source not in SENSORS else None
    if source and source.source in SENSORS:
        _check_sensor(source.source, nodes["emg_driver"])
    _fill_in_profiles(nodes, source)
    if "safety_supervisor" in nodes:
        _check_task(nodes)
    blinking = {node: values for node, values in nodes.items() if "blink_profile" in declarations_of(node)}
    muscles = check_blink_stop(blinking, player.info if player else None)
    profiles = {node: load(str(nodes[node]["profile"])) for node, load in _DECODERS.items() if node in nodes}
    if source and player:
        played = f"'{source.recording}'" if source.recording else "the synthetic source"
        for profile in profiles.values():
            profile.check_fits(muscles(profile), played)
    if isinstance(gestures := profiles.get("gesture_classifier"), Profile):
        _check_steering(nodes, gestures.classes)
        if "virtual_rider" in nodes:
            if source and not player:
                raise InputError("a real sensor cannot follow the virtual rider; add without:=virtual_rider")
            _check_rider(rider_for(nodes["virtual_rider"], gestures.classes), player)


def share(nodes: Nodes) -> None:
    for owner, names in _SHARED_BY.items():
        for name in nodes.get(owner, {}).keys() & set(names):
            for node in nodes:
                if name in declarations_of(node):
                    nodes[node].setdefault(name, nodes[owner][name])


def rider_for(values: dict[str, Value], classes: tuple[str, ...]) -> VirtualRider:
    course = load_course(RiderParameters.pick(values).course)
    mapping, sequences = MappingParameters.pick(values), SpeedModeParameters.pick(values)
    return VirtualRider(course, classes, mapping, sequences, HelpParameters.pick(values).door_help)


def _check_sensor(source: str, values: dict[str, Value]) -> None:
    group, sensor = SENSORS[source]
    settings = group.pick(values)
    channel_columns(settings.channels)
    sensor(settings)


def _fill_in_profiles(nodes: Nodes, source: SourceParameters | None) -> None:
    for node, values in nodes.items():
        if "profile" in declarations_of(node) and not values.get("profile"):
            if not source or source.source != "synthetic":
                raise InputError("this source needs the rider's profile; make one with myodrive calibrate, and name it")
            values["profile"] = str(synthetic_profile(source.placement))


def _check_steering(nodes: Nodes, classes: tuple[str, ...]) -> None:
    MappingParameters.pick(nodes.get("motion_mapper", {})).patterns(classes)
    HandParameters.pick(nodes.get("motion_mapper", {})).postures(classes)
    supervisor = SpeedModeParameters.pick(nodes.get("safety_supervisor", {}))
    supervisor.sequences(classes)
    supervisor.speed_sequences(classes)
    # Otherwise the sequence that parks the chair could be one that drives it.
    steering = [node for node in nodes if "steering" in declarations_of(node)]
    if len({SteeringParameters.pick(nodes[node]).muscles(classes) for node in steering}) > 1:
        raise InputError(f"{', '.join(steering)} differ in steering or steering_gestures; set them under /**")


def _check_task(nodes: Nodes) -> None:
    values = nodes["safety_supervisor"]
    task = TaskParameters.pick(values).task
    for node, its_task in (("push_detector", "push"), ("joint_estimator", "joint")):
        if node in nodes and task != its_task:
            raise InputError(f"{node} is for the task {its_task}; add task:={its_task}")
    if "simulator" in nodes and (TaskParameters.pick(nodes["simulator"]).task == "joint") != (task == "joint"):
        raise InputError("the simulator and safety_supervisor differ in task; set it under /**")
    if task == "gesture":
        return
    if "virtual_rider" in nodes:
        raise InputError(f"the virtual_rider node only makes gestures; use myodrive demo --task {task}")
    mode = "assist" if task == "push" else "elbow"
    if "motor_driver" in nodes and MotorParameters.pick(nodes["motor_driver"]).motor_mode != mode:
        raise InputError(f"the task {task} needs motors that obey {mode}/commands; add motor_mode:={mode}")
    if task == "joint":
        _check_elbow(nodes)
        return
    AssistSupervisor(SupervisorParameters.pick(values), AssistLimits.pick(values))
    if "simulator" in nodes and SimulatorParameters.pick(nodes["simulator"]).chair != "manual":
        raise InputError("the task push needs the manual chair; add chair:=manual")


def _check_elbow(nodes: Nodes) -> None:
    limits = ElbowLimits.pick(nodes["safety_supervisor"])
    JointSupervisor(SupervisorParameters.pick(nodes["safety_supervisor"]), limits)
    if "joint_estimator" in nodes:
        law = JointLawParameters.pick(nodes["joint_estimator"])
        if law.weight_nm > limits.max_elbow_nm:
            raise InputError(
                f"the arm and its load weigh {law.weight_nm:.1f} N m, so a fault would drop them; "
                "raise max_elbow_nm above that, or lessen load_kg"
            )
    if (
        "motor_driver" in nodes
        and MotorParameters.pick(nodes["motor_driver"]).motor_torque_cap_nm < limits.max_elbow_nm
    ):
        raise InputError("motor_torque_cap_nm is below max_elbow_nm, so the arm could not be borne; raise it")


def _check_simulator(settings: SimulatorParameters) -> None:
    load_course(settings.course)
    if settings.gui and not os.environ.get("DISPLAY"):
        raise InputError("gui is set, but there is no display; set DISPLAY, or leave gui out")
    if settings.simulator == "gazebo":
        compiled_plugin(find_gazebo(settings.gazebo_version))


def _check_rider(rider: VirtualRider, player: Player | None) -> None:
    if player is None:
        return
    if not isinstance(player, MusclePlayer):
        raise InputError("this source cannot follow the virtual rider; add without:=virtual_rider")
    if missing := sorted(rider.repertoire - set(player.gestures)):
        raise InputError(
            f"the rider must make {', '.join(missing)}, but the source has only {', '.join(player.gestures)}"
        )
