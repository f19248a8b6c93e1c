import math
from pathlib import Path

import pytest

from myodrive.errors import InputError
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.simulation.course import Course, load_course
from myodrive.simulation.engines.simulator import Pose
from myodrive.simulation.riders.driver import View
from myodrive.simulation.rigs.referee import Referee


@pytest.mark.parametrize(("name", "x", "width"), [("default", 7, 0.9), ("skills", 11, 0.815), ("flat", 6.5, 0.9)])
def test_the_door_has_its_stated_width(name, x, width):
    low, high = sorted(
        (wall for wall in load_course(name).walls if wall.centre[0] == x), key=lambda wall: wall.centre[1]
    )
    assert (high.centre[1] - high.size[0] / 2) - (low.centre[1] + low.size[0] / 2) == pytest.approx(width)


def test_the_ramp_is_one_in_twelve():
    assert [math.tan(-ramp.pitch) for ramp in load_course("ramp").ramps] == pytest.approx([1 / 12, 0, -1 / 12])


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("walls: []", "lacks 'route'"),
        ("route: []", "at least one leg"),
        ("route: [{to: [1, 0], revers: true}]", "did you mean 'reverse'"),
        ("route: [{to: [1]}]", "not a pair"),
        ("route: [{to: [1, .nan]}]", "must be a number"),
        ("route: [{to: [1, 0]}]\nwalls: [[1, 2]]", "not a pair"),
        ("route: [{to: [1, 0]}]\npeople: [{from: [2, 1], to: [2, 1]}]", "a way to walk"),
        ("route: [{to: [1, 0]}]\npeople: [{from: [2, 1], to: [2, 0], speed: 0}]", "a person's speed"),
    ],
)
def test_a_bad_course_is_refused(text, remedy):
    Path("mine.yaml").write_text(text)
    with pytest.raises(InputError, match=remedy):
        load_course("mine.yaml")


def test_a_bags_course_keeps_its_people_and_one_from_before_there_were_any_still_opens():
    flat, plain = load_course("flat"), load_course("default")
    assert Course.from_json(flat.to_json()) == flat
    assert Course.from_json(plain.to_json().replace(', "people": []', "")) == plain


def test_effort_is_the_time_with_a_gesture_and_a_stop_is_needless_only_while_one_goes_on():
    referee = Referee(load_course("default"))
    story = [("fist", 0.5), ("fist", 0), ("fist", 0), ("fist", 0.5), (None, 0), ("fist", 0.5), ("open", 0)]
    for time_s, (asked, speed) in enumerate([(None, 0), *story]):
        referee.watch(View(time_s, Pose(0, 0, 0), Velocity(speed, 0), True), False, asked)
    assert (referee.drive.effort_s, referee.drive.needless_stops) == (6, 1)


def test_checkpoints_count_only_in_order():
    course = load_course("default")
    places = [leg.to for leg in course.route]
    for visited, completed in ((places, True), (places[1:], False), (places[::-1], False)):
        referee = Referee(course)
        for time_s, place in enumerate(visited):
            referee.watch(View(time_s, Pose(*place, 0), STILL, True), touching=False)
        assert referee.drive.completed is completed


def test_a_scrape_is_one_collision_and_a_later_touch_another():
    referee = Referee(load_course("default"))
    for time_s, touching in ((0, False), (1, True), (1.1, False), (1.2, True), (3, False), (5, True)):
        referee.watch(View(time_s, Pose(0, 0, 0), STILL, True), touching)
    assert [time_s for time_s, _, _ in referee.drive.collisions] == [1, 5]
