"""A chair that has only full speed or none."""

import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.safety.battery import Battery, BatteryParameters
from myodrive.safety.chair.switching import all_or_nothing
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.state import Caution
from myodrive.safety.supervisor import SupervisorParameters
from support.supervised import STEP_S, Chair, awake

SWITCHED = {"switched": True, "max_speed_mps": 0.5, "max_reverse_mps": 0.2, "max_turn_radps": 0.6}


@pytest.mark.parametrize(
    ("asked", "given"),
    [
        ((0.25, -0.3), (0.5, -0.6)),
        ((0.24, 0.29), (0, 0)),
        ((-0.1, 0.3), (-0.2, 0.6)),
        ((-0.09, -0.29), (0, 0)),
        ((9, 0), (0.5, 0)),
    ],
)
def test_half_of_full_speed_closes_a_switch_at_once_for_the_rider_and_an_attendant(asked, given):
    assert {*map(tuple, awake(**SWITCHED).hold("fist", 0.5, Velocity(*asked)))} == {given}
    assert all_or_nothing(SupervisorParameters(**SWITCHED), Velocity(*asked)) == given
    attended = awake(**SWITCHED)
    attended.hold("rest", 0.1, stick=STILL)
    assert {*map(tuple, attended.hold("rest", 0.5, stick=Velocity(*asked)))} == {given}


def test_a_fault_opens_the_switches_at_once_and_it_wakes_only_once_the_chair_has_braked():
    chair = awake(**SWITCHED)
    chair.hold("fist", 2)
    chair.supervisor.park()
    assert not chair.hold("rest", 0.1).any()
    assert "only from rest" in chair.wake()


def test_it_opens_once_and_early_enough_for_a_chair_that_starts_at_once_and_brakes_late():
    chair, gap_m, speed_mps, commands = awake(lidar=True, **SWITCHED), 2.0, 0.0, [0.0] * 8
    for _ in range(400):
        chair.points = np.array([[0.8 + gap_m, y_m] for y_m in np.linspace(-1, 1, 50)])
        commands.append(chair.hold("fist", STEP_S)[0, 0])
        speed_mps = max(commands[-9], speed_mps - 1.5 * STEP_S)
        gap_m -= speed_mps * STEP_S
    assert np.diff(commands)[np.diff(commands) != 0].tolist() == [0.5, -0.5]
    assert 0.03 < gap_m < 0.15
    assert chair.supervisor.caution is Caution.OBSTACLE_AHEAD


@pytest.mark.parametrize(("gap_m", "starts"), [(0.45, False), (0.6, True)])
def test_it_starts_only_with_room_to_spare(gap_m, starts):
    chair = awake(lidar=True, **SWITCHED)
    chair.points = np.array([[0.8 + gap_m, 0.0]])
    assert chair.hold("fist", STEP_S).any() == starts


def test_where_others_would_crawl_it_goes_only_the_ways_that_are_that_slow():
    chair = awake(**SWITCHED)
    chair.supervisor.hear_battery(chair.now_s, 0.08)
    assert not chair.hold("fist", 0.5).any()
    assert chair.supervisor.caution is Caution.BATTERY_VERY_LOW
    assert tuple(chair.hold("flexion", 0.5, Velocity(0, 0.6))[-1]) == (0, 0.6)


def test_a_tap_that_may_park_moves_nothing():
    chair = awake(**SWITCHED)
    chair.hold("rest", 1.5)
    commands = chair.hold("open", 1.5, Velocity(-0.2, 0))
    assert (commands[:30].any(), commands[-1, 0]) == (False, -0.2)


def test_it_has_no_speed_modes():
    chair = Chair(**SWITCHED)
    chair.sign("flexion", "extension", "flexion")
    assert chair.supervisor.speed_mode == "normal"
    with pytest.raises(InputError, match="one speed"):
        SupervisorParameters(switched=True, speed_mode="indoors")
    with pytest.raises(InputError, match="max_speed_mps"):
        SupervisorParameters(switched=True, max_speed_mps=9)


@pytest.mark.parametrize(
    ("charge", "caution", "empty"),
    [
        (0.36, None, False),
        (0.35, Caution.BATTERY_LOW, False),
        (0.27, Caution.BATTERY_VERY_LOW, False),
        (0.23, Caution.BATTERY_VERY_LOW, True),
    ],
)
def test_a_battery_is_judged_by_what_lies_above_the_chairs_own_cut_off(charge, caution, empty):
    battery, chair = Battery(BatteryParameters(), 0.19), awake(battery_cut_off=0.19)
    for hear in (battery.hear, chair.supervisor.hear_battery):
        hear(chair.now_s, charge)
    assert (battery.caution, battery.empty, chair.supervisor.caution) == (caution, empty, caution)
