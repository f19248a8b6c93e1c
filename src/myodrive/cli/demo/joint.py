"""`demo --task joint`: the exoskeleton helps a virtual wearer's curls, or moves a limp arm by recorded EMG."""

import math
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from myodrive.cli.demo.parts import demo_values, draw
from myodrive.cli.options import print_json, warn
from myodrive.control.joint_law import JointLawParameters
from myodrive.decoding.joint.profile import load_joint_profile
from myodrive.devices.playback import Playback
from myodrive.devices.sources import SourceParameters
from myodrive.errors import InputError
from myodrive.evaluation.joint_demo_plot import save_session_picture
from myodrive.progress import Progress
from myodrive.recordings.reading import open_recording, read_recording
from myodrive.safety.elbow.limits import ElbowLimits
from myodrive.simulation.engines.simulator import SimulatorParameters
from myodrive.simulation.machines.arm import LIMB_IMU_AXIS
from myodrive.simulation.rigs.arm_session import Session, assisted_curls, bare_curls, follow_recording
from myodrive.simulation.rigs.exoskeleton import ExoskeletonSettings
from myodrive.tasks.joint.decoding import flexion_rad

_CURLS, _CURLED_KG = 4, 2.0
# With no muscle to help, the spring must do the moving, and as fast as people curl.
_LIMP = {"assist_level": 1.0, "elbow_stiffness": 8.0, "max_elbow_radps": 4.0}


def run(arguments: Namespace, picture: Path) -> int:
    for flag in ("course", "animation", "record", "joystick"):
        if getattr(arguments, flag) is not None:
            raise InputError(f"--task joint has no course, and only draws a picture; leave out --{flag}")
    if (arguments.profile is None) != (arguments.rider is None):
        raise InputError("--task joint needs a recording and its profile together; give both --rider and --profile")
    values, world = demo_values(arguments, JointLawParameters.declarations(), "the joint demo")
    recorded = arguments.rider is not None
    values = {"limb_imu_axis": LIMB_IMU_AXIS} | (_LIMP if recorded else {"load_kg": _CURLED_KG}) | values
    settings = ExoskeletonSettings(JointLawParameters.pick(values), ElbowLimits.pick(values))
    if recorded:
        session, bare = _follow(arguments, world, settings), None
        figures = _figures(session)
        summary = f"A limp arm was {figures['error_deg']:.0f} degrees RMS from the angle wanted"
        if figures["true_error_deg"] is not None:
            summary += f", and {figures['true_error_deg']:.0f} from the angle recorded"
    else:
        with Progress() as progress:
            progress.show("curling", 0)
            bare = bare_curls(world, settings.law.load_kg, _CURLS)
            progress.show("curling with help", 0.5)
            session = assisted_curls(world, settings.law.load_kg, _CURLS, settings, SourceParameters.pick(values).seed)
        figures = _figures(session) | _compare(bare, session)
        torques = "{unassisted:.1f} N m alone, {assisted:.1f} N m assisted".format(**figures["own_torque_nm"])
        summary = f"The arm's own RMS torque in a {settings.law.load_kg:g} kg curl, on synthetic EMG: {torques}"

    completed = bool(session.awake.any())
    draw(partial(save_session_picture, session, bare, summary), picture, "The session is")
    if arguments.json:
        print_json({"transport": "direct", "simulator": world.simulator, "completed": completed} | figures)
    elif completed:
        print(f"{summary}, with {session.stops} stops ({world.simulator}, direct).")
    else:
        print("The exoskeleton never woke: the signal was faulty, or the muscles never rested.")
    return 0 if completed else 1


def _follow(arguments: Namespace, world: SimulatorParameters, settings: ExoskeletonSettings) -> Session:
    profile, (recording, warnings) = load_joint_profile(arguments.profile), read_recording(arguments.rider)
    profile.check_fits(recording.info, f"'{arguments.rider}'")
    warn(arguments.rider, warnings)
    times_s = recording.times - recording.times[0]

    def recorded_rad(time_s: float) -> float:
        angles = recording.angles
        return math.nan if angles is None else flexion_rad(profile, float(np.interp(time_s, times_s, angles)))

    with Progress() as progress:

        def show(time_s: float) -> None:
            progress.show("following the recording", time_s / max(times_s[-1], time_s))

        return follow_recording(world, Playback(open_recording(arguments.rider)), profile, settings, recorded_rad, show)


def _figures(session: Session) -> dict[str, Any]:
    meant_error_deg = session.error_deg(session.meant_rad)
    return {
        "time_s": round(float(session.times_s[-1]), 2),
        "stops": session.stops,
        "error_deg": round(session.error_deg(session.wanted_rad), 1),
        "true_error_deg": None if math.isnan(meant_error_deg) else round(meant_error_deg, 1),
        "max_angle_rad": round(float(session.reached_rad.max()), 2),
        "max_speed_radps": round(float(np.abs(session.speed_radps).max()), 2),
        "max_torque_nm": round(float(np.abs(session.motor_nm).max()), 2),
    }


def _compare(bare: Session, assisted: Session) -> dict[str, Any]:
    return {
        "own_torque_nm": {"unassisted": round(bare.own_rms_nm, 2), "assisted": round(assisted.own_rms_nm, 2)},
        "torque_saved": round(1 - assisted.own_rms_nm / bare.own_rms_nm, 3),
    }
