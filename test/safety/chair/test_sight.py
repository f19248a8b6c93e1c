"""The supervisor with a lidar that lies, in a world of walls and posts."""

import cmath
import math

import numpy as np
import pytest

from myodrive.safety.chair.obstacles import ObstacleGuard, ObstacleParameters
from myodrive.safety.chair.scan import LidarMount, Scan
from myodrive.safety.chair.sight import Sight
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.state import Caution
from support.supervised import FORWARD, STEP_S, awake

MOUNT, BACK = LidarMount(), Velocity(-0.3, 0)
RAYS = np.exp(1j * np.radians(np.arange(-180, 180)))
DOUBTED, BLIND = Caution.LIDAR_DOUBTED, Caution.LIDAR_BLIND


class World:
    """A chair that does as it is told, before a wall. Posts are (place, radius), and `worn` ones ride with it."""

    def __init__(self, wall_m=7.0, posts=(), worn=(), **parameters):
        self.chair, self.wall_m, self.posts, self.worn = awake(**parameters), wall_m, list(posts), worn
        self.chair.points, self.place, self.heading, self.steps = None, 0j, 1 + 0j, 0
        self.lie = lambda ranges: ranges
        self.chair.sensors.append(self.advance)

    def advance(self):
        self.place += self.chair.command.linear * STEP_S * self.heading
        self.heading *= cmath.exp(1j * self.chair.command.angular * STEP_S)
        self.steps += 1
        if self.steps % 5 == 1:
            ranges = self.ranges()
            points, blind = MOUNT.view(Scan(self.lie(ranges), -math.pi, math.radians(179), math.radians(1), 0.05, 8))
            self.chair.supervisor.hear_scan(self.chair.now_s, points, self.chair.now_s, blind)

    def ranges(self):
        eye, rays = self.place + 0.15 * self.heading, RAYS * self.heading
        ranges = (self.wall_m - eye.real) / np.maximum(rays.real, 1e-9)
        for centre, radius_m in [*self.posts, *((self.place + at * self.heading, size) for at, size in self.worn)]:
            along = (centre - eye) / rays
            hit = (np.abs(along.imag) < radius_m) & (along.real > 0)
            ranges[hit] = np.minimum(ranges[hit], along.real[hit] - np.sqrt(radius_m**2 - along.imag[hit] ** 2))
        return np.where(ranges < 8, ranges, math.inf)

    def drive(self, for_s, request=FORWARD):
        return self.chair.hold("fist", for_s, request)[:, 0]

    @property
    def caution(self):
        return self.chair.supervisor.caution


@pytest.mark.parametrize("lidar", [True, False])
@pytest.mark.parametrize("reading", [math.inf, math.nan, 0.0, 99.0])
@pytest.mark.parametrize("gap_m", [1.5, 4])
def test_a_scene_that_vanishes_slows_the_chair_to_a_crawl(gap_m, reading, lidar):
    world = World(wall_m=0.7 + 0.8 + gap_m, lidar=lidar)
    assert world.drive(1.6)[-1] == pytest.approx(0.8)
    world.lie = lambda ranges: np.full(360, reading)
    assert world.drive(3)[35:].max() <= 0.3 + 1e-9
    if reading in (math.inf, 0) or not lidar:
        assert (world.chair.state, world.caution) == ("driving: wake_service", DOUBTED if reading else BLIND)


def test_a_wall_that_has_vanished_is_still_stopped_for_and_the_chair_drives_on_once_it_sees_again():
    world = World(wall_m=2.3)
    world.drive(1)
    world.lie = lambda ranges: np.full(360, math.inf)
    assert world.drive(4.8)[-1] < 0.05
    assert world.place.real < 1.5
    world = World()
    for world.lie, speed_mps in [(np.copy, 0.6), (lambda ranges: ranges * math.nan, 0.3), (np.copy, 0.8)]:
        assert world.drive(1.1)[-1] == pytest.approx(speed_mps, abs=0.05)


def test_a_near_thing_that_vanishes_from_a_scene_slows_the_chair_until_it_has_passed_the_place():
    world = World(wall_m=6, posts=[(2.2, 0.2)])
    world.drive(1.2)
    world.posts, world.lie = [], lambda ranges: np.where(np.abs(np.angle(RAYS)) < 0.3, math.inf, ranges)
    assert (world.drive(4.2)[-1], world.caution) == (pytest.approx(0.3), DOUBTED)
    assert world.drive(2)[-1] == pytest.approx(0.8)


@pytest.mark.parametrize("wall_m", [7, math.inf], ids=["indoors", "outdoors"])
def test_a_person_who_walks_away_slows_nothing(wall_m):
    world = World(wall_m)
    for step in range(45):
        world.posts = [(1.4 + step * (0.1 + 0.17j), 0.2)]
        speeds = world.drive(0.1)
        assert world.caution is None
    assert speeds[-1] == pytest.approx(0.8)


@pytest.mark.parametrize(("reading", "share"), [(0.0, 0.3), (math.nan, 0.1), (math.inf, 0.1)])
def test_stray_beams_with_no_return_neither_slow_the_chair_nor_hide_the_wall(reading, share):
    world, rng = World(wall_m=4, lidar=True), np.random.default_rng(0)
    world.lie = lambda ranges: np.where(rng.random(360) < share, reading, ranges)
    assert world.drive(3.2)[75:] == pytest.approx(0.8)
    world.drive(4.5)
    assert 3.1 < world.place.real < 3.2


def test_a_lidar_that_sends_only_zeros_in_an_empty_hall_does_not_strand_the_chair():
    world = World(math.inf, lidar=True)
    world.lie = np.zeros_like
    assert world.drive(1.5)[-1] == pytest.approx(0.3)
    assert world.caution is BLIND


def test_a_frozen_scan_slows_the_chair_and_its_wall_is_still_stopped_for():
    world = World(wall_m=3.3, lidar=True)
    world.drive(1.5)
    frozen = world.ranges()
    world.lie = lambda _: frozen
    assert (world.drive(1.2)[-1], world.caution) == (pytest.approx(0.3), DOUBTED)
    world.drive(6)
    assert 2.3 < world.place.real < 2.5
    world.lie = np.copy
    world.drive(0.5, BACK)
    assert world.caution is None


def test_a_scan_that_froze_while_the_chair_stood_lets_it_only_crawl_off():
    world = World()
    frozen = world.ranges()
    world.lie = lambda _: frozen
    world.chair.hold("rest", 1)
    assert world.drive(2).max() == pytest.approx(0.3, abs=0.001)


def test_a_lidar_that_sends_each_scan_twice_is_believed():
    world, scans = World(), []
    world.lie = lambda ranges: scans.append(ranges) or scans[(len(scans) - 1) // 2 * 2]
    assert (world.drive(3)[-1], world.caution) == (pytest.approx(0.8), None)


def test_a_scan_that_stays_the_same_is_no_lie_while_the_chair_stands_or_only_its_rider_is_in_view():
    world = World()
    world.drive(1)
    world.chair.hold("rest", 2)
    assert world.caution is None
    chair = awake()
    chair.points = np.array([[0.1, 0.25]])
    assert chair.hold("fist", 2)[-1] == pytest.approx(FORWARD)


def shins(degrees):
    """Return two that each shadow so much."""
    return [(0.6 + side * 0.1j, abs(0.45 + 0.1j) * math.sin(math.radians(degrees / 2))) for side in (1, -1)]


@pytest.mark.parametrize("degrees", [5, 12, 23])
def test_a_chair_whose_way_is_shadowed_by_shins_crawls_and_says_why(degrees):
    world = World(worn=shins(degrees))
    assert world.drive(2).max() <= 0.3 + 1e-9
    assert world.caution is BLIND
    world.drive(1, BACK)
    assert world.caution is None


@pytest.mark.parametrize(("degrees", "post"), [(5, 1.6 + 0.17j), (12, 1.6 - 0.17j), (23, 1.9 + 0.06j)])
def test_a_post_that_passes_into_a_shins_shadow_is_not_hit(degrees, post):
    world = World(posts=[(post, 0.03)], worn=shins(degrees))
    world.drive(5)
    assert post.real - 0.9 < world.place.real + 0.03 < post.real - 0.8


@pytest.mark.parametrize("worn", [[(0.3 + 0.25j, 0.05)], [(0.6, 0.003)]], ids=["beside the way", "a thin strut"])
def test_a_shadow_that_hides_nothing_of_the_way_costs_no_speed(worn):
    assert World(worn=worn).drive(2)[-1] == pytest.approx(0.8)


def test_a_toe_just_outside_the_footprint_blocks_the_way_forward_and_the_rider_is_told():
    world = World(worn=[(0.825 + 0.1j, 0.01)])
    assert not world.drive(0.5).any()
    assert world.caution is Caution.OBSTACLE_AHEAD
    assert "toe" in str(world.caution)
    assert (world.drive(1, BACK)[-1], world.caution) == (pytest.approx(-0.3), None)


@pytest.mark.parametrize("coat_m", [0.31, 0.335], ids=["inside the footprint", "inside the margin"])
@pytest.mark.parametrize(("post_m", "passes"), [(0.335, False), (0.37, True)])
def test_a_coat_does_not_cancel_the_margin(coat_m, post_m, passes):
    world = World(posts=[(1.5 + (post_m + 0.1) * 1j, 0.1)], worn=[(0.1 + coat_m * 1j, 0.01)])
    world.drive(3)
    assert (world.place.real > 0.75) == passes


class Eye:
    """A `Sight` that is shown places, by their bearing from the lidar in degrees and their range."""

    def __init__(self):
        self.guard = ObstacleGuard(ObstacleParameters())
        self.sight = Sight(ObstacleParameters(), self.guard)

    def see(self, *arcs, blind=(), now_s=0.0, late=False):
        places = np.array([0.15 + cmath.rect(far, math.radians(at)) for bearings, far in arcs for at in bearings])
        points = np.column_stack([places.real, places.imag])
        self.sight.see(now_s, points, np.isin(np.arange(360), np.array(blind, int) % 360), late)
        return self.sight.doubt(now_s, FORWARD)


ROOM = (range(90, 120), 5)


@pytest.mark.parametrize(
    ("before", "after", "doubt"),
    [
        ((range(8), 2), [], DOUBTED),
        ((range(7), 2), [], None),
        ((range(8), 2.4), [], None),
        ((range(8), 2), [(range(8), 6)], None),
        ((range(8), 2), [(range(10, 13), 2)], None),
        ((range(8), 2), [(range(22, 30), 2)], DOUBTED),
    ],
    ids=["near", "thin", "far", "something behind it", "stepped aside", "leapt aside"],
)
def test_only_a_wide_and_near_thing_that_leaves_no_trace_has_vanished(before, after, doubt):
    eye = Eye()
    assert eye.see(ROOM, before) is None
    assert eye.see(ROOM, *after) is doubt


def test_what_passes_into_a_blind_sector_has_not_vanished_and_is_kept_for_five_seconds():
    eye, kept = Eye(), []
    eye.see(ROOM, (range(40, 50), 2))
    for now_s in (0.1, 4.9, 5.1):
        assert eye.see((ROOM[0], 5 + now_s), blind=range(40, 50), now_s=now_s) is None
        kept.append(len(eye.guard.places) - len(ROOM[0]))
    assert kept == [10, 10, 0]


@pytest.mark.parametrize(
    ("bearing", "range_m", "known_m"), [(41, 2.05, [2.05]), (41, 3, [3, 2]), (39, 3, [3, 2]), (42, 3, [3])]
)
def test_a_ray_at_the_edge_of_a_shadow_does_not_clear_what_it_may_have_just_missed(bearing, range_m, known_m):
    eye = Eye()
    eye.see(([bearing], 2))
    eye.see(([40], 0.2), ([bearing], range_m))
    assert np.abs(eye.guard.places - 0.15) == pytest.approx(known_m)


@pytest.mark.parametrize(
    ("blind", "forward", "backward"),
    [
        (range(-2, 2), BLIND, None),
        (range(3), None, None),
        (range(15, 40), BLIND, None),
        (range(17, 155), None, None),
        (range(152, 200), None, BLIND),
        (range(-155, -17), None, None),
        (range(-165, -140), None, BLIND),
    ],
    ids=str,
)
def test_a_lasting_blind_sector_slows_only_the_way_that_it_hides(blind, forward, backward):
    eye = Eye()
    assert eye.see(blind=blind) is forward
    assert [eye.sight.doubt(0, way) for way in (BACK, Velocity(0, 0.6), STILL)] == [backward, None, None]


def test_a_sector_that_is_blind_for_one_scan_slows_nothing():
    eye = Eye()
    assert [eye.see(blind=blind) for blind in ((), range(9), range(9), ())] == [None, None, BLIND, None]


def test_a_scan_that_is_late_or_has_stopped_is_doubted_but_one_that_never_came_is_not():
    eye = Eye()
    assert [eye.sight.doubt(0, way) for way in (FORWARD, BACK)] == [None, None]
    assert [eye.see(late=True), eye.see(late=False)] == [DOUBTED, None]
    assert [eye.sight.doubt(now_s, FORWARD) for now_s in (0.4, 0.6)] == [None, DOUBTED]


def test_the_same_scene_after_an_unreadable_scan_is_believed():
    eye = Eye()
    eye.see(ROOM)
    eye.sight.see_nothing()
    assert (eye.sight.doubt(0, FORWARD), eye.see(), eye.see(ROOM)) == (DOUBTED, DOUBTED, None)
    eye.sight.see_nothing()
    assert eye.see(ROOM) is None


def test_open_space_after_an_unreadable_scan_proves_nothing():
    eye = Eye()
    assert eye.see() is None
    eye.sight.see_nothing()
    assert eye.see() is DOUBTED


def test_a_parked_chair_has_no_caution_about_its_way():
    world = World(worn=shins(12))
    world.drive(0.2)
    world.chair.supervisor.park()
    assert world.caution is BLIND
    world.drive(STEP_S)
    assert world.caution is None


@pytest.mark.parametrize(("lidar_x_m", "caution"), [(0.15, None), (0.8, Caution.LIDAR_BLIND)])
def test_which_rays_cover_the_way_ahead_follows_where_the_lidar_is_placed(lidar_x_m, caution):
    chair = awake()
    chair.supervisor.place_lidar(LidarMount(lidar_x_m=lidar_x_m))
    blind = np.abs(np.arange(360) - 35) < 5
    chair.sensors.append(lambda: chair.supervisor.hear_scan(chair.now_s, np.empty((0, 2)), None, blind))
    chair.hold("fist", 0.2)
    assert chair.supervisor.caution is caution
