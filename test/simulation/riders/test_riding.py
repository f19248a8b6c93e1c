"""The riding aids in closed loop, with synthetic EMG."""

import json
from pathlib import Path

import pytest

from support.command import myodrive

CORRIDOR = "walls: [[[15, 1], [-1, 1], [-1, -1], [15, -1]]]\nroute: [{to: [13, 0]}]"
# The rider aims 20 cm beside the middle of a door that leaves 10 cm on each side.
DOOR = "time_limit_s: 25\nwalls: [[[3, -2], [3, -0.22]], [[3, 0.62], [3, 2]]]\nroute: [{to: [4.5, 0], tolerance: 0.3}]"


def ride(course, *words):
    Path("mine.yaml").write_text(course)
    result = myodrive("demo", "--direct", "--json", "--course", "mine.yaml" if "route" in course else course, *words)
    figures = json.loads(result.out)
    assert figures["collisions"] == 0
    return figures


def test_a_joystick_and_the_muscles_both_get_through_the_flat():
    stick, muscles = ride("flat", "--joystick"), ride("flat")
    assert (stick["completed"], muscles["completed"]) == (True, True)
    assert stick["time_s"] < muscles["time_s"] < 2 * stick["time_s"]


def test_cruise_halves_the_effort_on_a_corridor():
    held = ride(CORRIDOR, "faster_sequence:=none")
    cruised = ride(CORRIDOR, "faster_sequence:=none", "cruise:=true", "stop_button:=true")
    assert (held["completed"], cruised["completed"]) == (True, True)
    assert cruised["effort_s"] < held["effort_s"] / 2


@pytest.mark.parametrize("helped", [True, False])
def test_help_takes_a_badly_aimed_chair_through_a_door(helped):
    assert ride(DOOR, f"door_help:={helped}")["completed"] is helped
