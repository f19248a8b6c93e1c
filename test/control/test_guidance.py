import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

from myodrive.control.guidance import MAX_HELP_RAD, MAX_HELP_RADPS, GuidanceParameters, Guide
from myodrive.safety.chair.scan import Scan
from myodrive.safety.chair.velocity import STILL, Velocity

AHEAD, ANGLES = Velocity(0.6, 0.0), np.radians(np.arange(-180, 180))
LIDAR_X_M = GuidanceParameters.lidar_x_m


def scan_of(ranges):
    return Scan(np.asarray(ranges, float), ANGLES[0], ANGLES[-1], np.radians(1), 0.1, 10.0)


def door(ahead_m, left_m, width_m=0.85):
    with np.errstate(divide="ignore"):
        ranges = (ahead_m - LIDAR_X_M) / np.cos(ANGLES)
    return scan_of(np.where((ranges > 0) & (np.abs(ranges * np.sin(ANGLES) - left_m) > width_m / 2), ranges, np.inf))


def wall(left_m):
    with np.errstate(divide="ignore"):
        ranges = left_m / np.sin(ANGLES)
    return scan_of(np.where(ranges > 0, ranges, np.inf))


def helped(scan, request=AHEAD, age_s=0.02, **parameters):
    guide = Guide(GuidanceParameters(**parameters))
    guide.bent(1.0, STILL)
    guide.see(scan)
    return guide.bent(1.0 + age_s, request)


@pytest.mark.parametrize("side", [1, -1])
def test_it_bends_toward_a_door_that_would_be_missed_and_off_a_wall_that_would_be_met(side):
    assert 0.05 < side * helped(door(2, 0.2 * side)).angular <= MAX_HELP_RADPS
    assert side * helped(wall(0.6 * side), lidar_yaw_rad=-0.12 * side).angular < 0
    assert side * helped(door(2, 0.2 * side), lidar_yaw_rad=-0.25 * side).angular < 0


def test_it_slows_where_the_door_post_is_close():
    assert helped(door(0.95, 0.12)).linear < helped(door(2, 0.2)).linear / 2


@pytest.mark.parametrize(
    "scan",
    [door(2, 0), door(1.5, 0, 0), door(0.9, 0, 0), door(2, 0.2, 0.6), door(2, 1.5), wall(1), scan_of([np.nan] * 360)],
    ids=["lined up", "a wall ahead", "at that wall", "too narrow", "too far aside", "a wide hall", "blind"],
)
def test_it_leaves_the_request_alone_where_it_cannot_help(scan):
    assert helped(scan) == AHEAD


def test_an_old_scan_or_none_is_not_steered_by():
    assert helped(door(2, 0.2), age_s=0.4) == AHEAD
    assert Guide(GuidanceParameters()).bent(0.0, AHEAD) == AHEAD


@given(
    some.lists(some.floats(0, 4) | some.sampled_from([math.inf, math.nan]), min_size=12, max_size=12),
    some.floats(-0.3, 0.8) | some.just(0.0),
    some.floats(-0.6, 0.6) | some.just(0.0),
)
def test_it_never_adds_speed_or_moves_a_chair_that_stands_or_touches_a_turn(sectors, linear, angular):
    request = Velocity(linear, angular)
    bent = helped(scan_of(np.repeat(sectors, 30)), request)
    assert bent.speed_mps <= request.speed_mps + 1e-12
    assert bent == request if angular or linear <= 0 else 0 <= bent.linear <= linear


def test_a_lidar_that_keeps_showing_the_same_door_cannot_lead_the_chair_in_circles():
    guide, turned = Guide(GuidanceParameters()), 0.0
    for step in range(1000):
        guide.see(door(2, 0.2))
        turned += 0.02 * guide.bent(0.02 * step, AHEAD).angular
    assert turned == pytest.approx(MAX_HELP_RAD, abs=0.01)
    guide.bent(20.0, Velocity(0.0, 0.3))
    guide.see(door(2, 0.2))
    assert guide.bent(20.02, AHEAD).angular > 0


def test_a_flat_wall_ahead_bends_nothing_at_any_distance():
    angles = np.radians(np.arange(-180, 180))
    for wall_m in np.arange(0.7, 2.7, 0.01):
        guide, ranges = Guide(GuidanceParameters()), np.where(np.cos(angles) > 0.1, wall_m / np.cos(angles), np.inf)
        guide.bent(0.0, Velocity(0.5, 0))
        guide.see(Scan(ranges, angles[0], angles[-1], np.radians(1), 0.1, 30.0))
        assert guide.bent(0.02, Velocity(0.5, 0)) == (0.5, 0), wall_m
