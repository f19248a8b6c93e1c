"""A rider's calibration for power assist."""

from dataclasses import dataclass

from myodrive.decoding.push.rule import Rule
from myodrive.decoding.sensor import SensorProfile
from myodrive.signal.stream import Array

CONTACT, RECOVERY = "contact", "recovery"


@dataclass(frozen=True)
class PushProfile(SensorProfile):
    rule: Rule
    resting: Array  # (channels,): the level of no effort,
    strong: Array  # and that of full effort.
