from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.evaluation.drive import _course, recorded_drive
from myodrive.simulation.course import Leg, load_course
from support.reports import PACE, drive_messages


def driven(*events, **options):
    return recorded_drive("bag", drive_messages(*events, **options))


def stops(drive):
    return [(stop.time_s, stop.x, stop.mode, stop.reason) for stop in drive.stops]


def test_stops_are_placed_on_the_odometrys_clock_and_a_fault_counts_once():
    drive = driven(
        (-5, "state", "stopped: signal_silent"),
        (0.5, "state", "parked: startup"),
        (1, "state", "driving: wake_gesture"),
        (4, "state", "stopped: signal_gap"),
        (5, "state", "parked: signal_gap"),
        (6, "state", "driving: wake_service"),
        (8, "state", "parked: idle"),
        (9, "state", "stopped: estop"),
    )
    assert stops(drive) == [(4, 2, "stopped", "signal_gap"), (8, 4, "parked", "idle"), (9, 4.5, "stopped", "estop")]
    assert (drive.time_s, drive.distance_m) == pytest.approx((10, 5))


def test_coming_to_rest_is_a_stop_unless_the_supervisor_caused_it():
    commands = [(1, 0.5), (2, 0), (2.5, 0), (3, 0.5), (6, 0), (7, 0.5), (8, 0)]
    drive = driven(
        (0, "state", "driving: wake_gesture"),
        *((time_s, "cmd_vel", speed) for time_s, speed in commands),
        *((time_s, "cmd_vel_request", speed) for time_s, speed in [(1, 0.5), (1.7, 0), (3, 0.5)]),
        (8.02, "state", "stopped: estop"),
    )
    assert [stop[2:] for stop in stops(drive)] == [
        ("driving", "released"),
        ("driving", "zero_command"),
        ("stopped", "estop"),
    ]


def test_a_scrape_is_one_collision_and_the_briefest_touch_is_another():
    touches = [(0, False), (2, True), (2.2, False), (2.5, True), (4, False), (7.005, True), (7.01, False)]
    drive = driven(*((time_s, "contact", touching) for time_s, touching in touches))
    assert drive.collisions == 2
    assert [x for _, x, _ in drive.track.collisions] == pytest.approx([1, 3.5], abs=0.011)


def test_a_real_chairs_bag_leaves_collisions_and_the_course_unknown():
    drive = driven()
    assert (drive.collisions, drive.course, drive.completed) == (None, None, None)


@pytest.mark.parametrize(("goal", "completed"), [((4, 0), True), ((4, 3), False)])
def test_the_course_in_the_bag_says_whether_it_was_completed(goal, completed):
    course = replace(load_course("default"), route=(Leg(goal),))
    assert driven((-1, "course", course.to_json())).completed is completed


def test_time_runs_on_where_the_clock_jumps_back_and_is_the_logs_where_stamps_are_missing():
    assert driven(stamp=lambda time_s: time_s % 6).time_s == pytest.approx(10, abs=0.021)
    assert driven(stamp=lambda _: 0).time_s == pytest.approx(10 / PACE)


def test_the_wait_for_the_signal_is_no_part_of_the_drives_time():
    assert driven((3, "emg/fault", ""), (4, "emg/fault", "")).time_s == 7


def test_odometry_that_is_not_a_number_is_left_out():
    messages = drive_messages()
    messages[7][2].pose.pose.position.x = float("nan")
    assert recorded_drive("bag", messages).distance_m == pytest.approx(5)


def test_a_real_chair_without_odometry_is_followed_by_its_commands():
    told = SimpleNamespace(linear=SimpleNamespace(x=0.5), angular=SimpleNamespace(z=np.pi / 4))
    states = [
        ("state", time_s, SimpleNamespace(data=state))
        for time_s, state in ((0, "driving: idle"), (4, "stopped: estop"))
    ]
    commands = [("cmd_vel", time_s, told) for time_s in np.linspace(0, 4, 201)]
    assert recorded_drive("replay", [*commands, *states]) is None
    drive = recorded_drive("bag", [("motor/fault", 0, None), *commands, *states])
    assert (drive.path_from, drive.distance_m, drive.stops[0].reason) == ("cmd_vel", pytest.approx(2), "estop")
    assert (drive.stops[0].x, drive.stops[0].y) == pytest.approx((0, 4 / np.pi), abs=0.02)


def test_a_bag_without_odometry_is_no_drive():
    assert recorded_drive("bag", [each for each in drive_messages((1, "state", "x")) if each[0] != "odom"]) is None


@pytest.mark.parametrize(("event", "cause"), [((1, "course", "{"), "malformed"), ((1, "odom", "text"), "another type")])
def test_a_topic_that_holds_something_else_is_refused_by_name(event, cause):
    with pytest.raises(InputError, match=f"'bag'.*{cause}"):
        driven(event)


def test_a_course_that_is_nested_without_end_is_refused():
    with pytest.raises(InputError, match="malformed"):
        _course("drive", [(0.0, "[" * 10**5)])
