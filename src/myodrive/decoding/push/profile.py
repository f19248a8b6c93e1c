"""A rider's calibration for power assist."""

from dataclasses import dataclass

from myodrive.decoding.profile import SensorProfile
from myodrive.decoding.push.rule import Rule
from myodrive.signal.stream import Array

CONTACT, RECOVERY = "contact", "recovery"


@dataclass(frozen=True)
class PushProfile(SensorProfile):
    rule: Rule
    resting: Array  # (channels,): the level of no effort,
    strong: Array  # and that of full effort.
