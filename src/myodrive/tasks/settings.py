"""The nodes of each task, and the parameters that belong to their wiring and to no stage."""

from dataclasses import dataclass

from myodrive.gestures import SteeringParameters
from myodrive.parameters import Parameters, parameter

CORE_NODES = ("emg_driver", "preprocessor", "gesture_classifier", "motion_mapper", "safety_supervisor")
PUSH_NODES = ("emg_driver", "preprocessor", "push_detector", "safety_supervisor")
JOINT_NODES = ("emg_driver", "preprocessor", "joint_estimator", "safety_supervisor")
TASK_NODES = {"gesture": CORE_NODES, "push": PUSH_NODES, "joint": JOINT_NODES}


@dataclass(frozen=True)
class TaskParameters(Parameters):
    task: str = parameter(
        "gesture",
        "What the graph does: steer a powered chair by gestures, assist the pushes of a manual one, or move an elbow.",
        choices=("gesture", "push", "joint"),
    )


@dataclass(frozen=True)
class ClockParameters(Parameters):
    use_sim_time: bool = parameter(False, "Whether time comes from `/clock`.")


@dataclass(frozen=True)
class FrameParameters(Parameters):
    base_frame: str = parameter(
        "base_link", "The frame midway between the driven wheels, from which `tf` places the lidar, or `none`."
    )


@dataclass(frozen=True)
class ProfileParameters(Parameters):
    profile: str = parameter("", "The rider's profile. The synthetic source needs none: it is calibrated at the start.")


@dataclass(frozen=True)
class SoundParameters(Parameters):
    sound: bool = parameter(False, "Whether the announcer starts, and the classifier may lead a refit by its cues.")


@dataclass(frozen=True)
class AnnouncerParameters(SoundParameters, SteeringParameters):
    speech: bool = parameter(True, "Whether to speak where espeak-ng is installed, or else always to use tones.")


@dataclass(frozen=True)
class CommandParameters(Parameters):
    stamped_cmd_vel: bool = parameter(True, "Whether `cmd_vel` is a TwistStamped, or else a Twist.")


@dataclass(frozen=True)
class RequestParameters(Parameters):
    stamped_request: bool = parameter(
        True, "Whether `cmd_vel_request` is a TwistStamped, or else the Twist that Humble's twist_mux needs."
    )


@dataclass(frozen=True)
class BaseParameters(CommandParameters):
    command_timeout_s: float = parameter(
        0.15, "The wheels stop when `cmd_vel` is silent for this long.", "s", (0.1, 0.5)
    )


@dataclass(frozen=True)
class LatchParameters(Parameters):
    estop_file: str = parameter(
        "", "The file that keeps `estop` latched across a restart. By default it is under `~/.local/state/myodrive`."
    )
