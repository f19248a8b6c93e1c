"""Chooses the source of the signal by its parameters."""

from dataclasses import dataclass

from myodrive.devices.player import MusclePlayer, Player
from myodrive.devices.sensors.catalogue import SENSORS
from myodrive.devices.sensors.sensor import RateParameters
from myodrive.errors import InputError
from myodrive.parameters import parameter
from myodrive.recordings.opened import ReadOptions

UPPER_ARM = "upper_arm"  # The placement for pushing a manual chair.
ELBOW = "elbow"  # And for the exoskeleton.


@dataclass(frozen=True)
class SourceParameters(RateParameters):
    source: str = parameter(
        "synthetic",
        "Where the signal comes from. `playback` plays `recording` once; `stretches` cuts from it whichever gesture "
        "`rider/gesture` asks for; `synthetic` makes that gesture up. The others are sensors.",
        choices=("synthetic", "playback", "stretches", *SENSORS),
    )
    recording: str = parameter("", "The file for `playback` and `stretches`.")
    topic: str = parameter("", "The EMG's topic, where `recording` is a bag that has several.")
    placement: str = parameter(
        "armband",
        "Where the synthetic electrodes sit.",
        choices=("armband", "face", "one_muscle", "two_muscles", "thumb_grid", UPPER_ARM, ELBOW),
    )
    seed: int = parameter(1, "Seeds `synthetic` and `stretches`.", within=(0, 2**31 - 1))


def open_player(parameters: SourceParameters) -> Player:
    # Imported late: every node reads these declarations, and few need SciPy.
    from myodrive.devices.elbow_muscles import ElbowMuscles
    from myodrive.devices.playback import Playback
    from myodrive.devices.pushing_arm import PushingArm
    from myodrive.devices.stretches import RecordedMuscles
    from myodrive.devices.synthetic import SyntheticMuscles
    from myodrive.recordings.reading import open_recording, read_recording

    if parameters.source == "synthetic" and parameters.placement == UPPER_ARM:
        return MusclePlayer(PushingArm(parameters.seed))
    if parameters.source == "synthetic" and parameters.placement == ELBOW:
        return MusclePlayer(ElbowMuscles(parameters.seed))
    if parameters.source == "synthetic":
        return MusclePlayer(SyntheticMuscles(parameters.placement, parameters.seed))
    if not parameters.recording:
        raise InputError(f"the source '{parameters.source}' needs a file; add recording:=FILE")
    options = ReadOptions(rate=parameters.rate_hz or None, topic=parameters.topic or None)
    if parameters.source == "playback":
        return Playback(open_recording(parameters.recording, options))
    return MusclePlayer(RecordedMuscles(read_recording(parameters.recording, options)[0], parameters.seed))
