import pytest

from myodrive.control.mapping import MappingParameters, MotionMapper
from myodrive.safety.chair.velocity import STILL, SpeedLimits

ARMBAND = ("rest", "extension", "fist", "flexion", "open")
FACE = ("rest", "eyebrows", "lip_left", "lip_right", "smile")
TWO = ("rest", "a", "b")
OFF_ON_TWO = ("rest", 2), ("a", 0.35), ("rest", 0.4), ("a", 1.6)


class Rider:
    def __init__(self, classes=ARMBAND, **parameters):
        self.mapper, self.now_s = MotionMapper(MappingParameters(**parameters), SpeedLimits(), classes), 0.0

    def do(self, *script, **told):
        """Return the last request. A step is a gesture, its seconds, and perhaps its effort."""
        for gesture, seconds, effort in ((*step, 1.0)[:3] for step in script):
            for _ in range(round(seconds / 0.02)):
                self.now_s += 0.02
                request = self.mapper.request(self.now_s, gesture, effort, **told)
        return tuple(round(speed, 3) for speed in request)


@pytest.mark.parametrize(
    ("name", "velocity"),
    [
        ("fist+flexion", (0.56, 0.6)),
        ("extension+fist", (0.56, -0.6)),
        ("Fist + Flexion", (0.56, 0.6)),
        ("open+flexion", (-0.3, 0.6)),
        ("fist+open", STILL),
        ("flexion+extension", STILL),
        ("fist+wave", STILL),
        ("fist+flexion+open", STILL),
    ],
)
def test_a_class_named_by_a_drive_and_a_turn_does_both(name, velocity):
    assert Rider((*ARMBAND, name)).do((name, 0.02)) == velocity


def test_such_a_class_follows_the_mapping_unless_it_has_a_direction_of_its_own():
    classes = (*ARMBAND, "fist+flexion")
    assert Rider(classes, left="extension", right="flexion").do(("fist+flexion", 0.02)) == (0.56, -0.6)
    assert Rider(classes, backward="fist+flexion").do(("fist+flexion", 0.02)) == (-0.3, 0)


@pytest.mark.parametrize(("classes", "forward", "left"), [(ARMBAND, "fist", "flexion"), (FACE, "smile", "lip_left")])
def test_a_turn_that_follows_forward_at_once_drives_a_curve_for_as_long_as_it_is_held(classes, forward, left):
    rider = Rider(classes)
    assert rider.do((forward, 0.6), ("rest", 0.3)) == STILL
    assert rider.do((left, 3)) == (0.56, 0.6)
    assert rider.do(("rest", 0.02)) == STILL


@pytest.mark.parametrize(
    ("before", "parameters"),
    [
        ([("fist", 1), ("rest", 0.5)], {}),
        ([("fist", 0.4)], {}),
        ([("open", 1)], {}),
        ([("fist", 1), ("open", 0.5)], {}),
        ([("fist", 1)], {"bends": False}),
    ],
    ids=["after a pause", "after a slip of the decoder", "after backward", "after both", "turned off"],
)
def test_any_other_turn_is_on_the_spot(before, parameters):
    assert Rider(**parameters).do(*before, ("flexion", 0.1)) == (0, 0.6)


def test_a_curve_is_no_faster_than_the_way_before_it_and_no_wider_for_a_weak_turn():
    assert Rider().do(("fist", 1, 0.0), ("extension", 0.5)) == (0.2, -0.6)
    assert Rider().do(("fist", 1), ("extension", 0.5, 0.0)) == (0.14, -0.15)


def test_with_two_muscles_the_other_one_bends_right_and_a_flick_of_it_bends_left():
    rider = Rider(TWO)
    assert rider.do(*OFF_ON_TWO) == (0.8, 0)
    assert rider.do(("rest", 0.1), ("b", 0.3)) == (0.8, 0)
    assert rider.do(("b", 1.5)) == (0.56, -0.6)
    assert rider.do(("a", 1.5)) == (0.8, 0)
    assert rider.do(("b", 0.3), ("a", 1)) == (0.56, 0.6)
    assert rider.do(("b", 0.06), ("a", 0.3)) == (0.56, 0.6)
    assert rider.do(("b", 0.3), ("a", 1)) == (0.8, 0)
    assert rider.do(("rest", 0.02)) == STILL
    assert rider.do(("rest", 2), ("b", 1)) == (0, -0.6)
    assert rider.do(*OFF_ON_TWO) == (0.8, 0)


def test_with_bends_off_the_other_muscle_stops():
    assert Rider(TWO, bends=False).do(*OFF_ON_TWO, ("b", 0.6)) == STILL


@pytest.mark.parametrize(("gain", "speed", "turn"), [(0.5, 0.25, 0.375), (1, 0.5, 0.375), (1.5, 0.75, 0.562)])
def test_a_speed_mode_scales_the_speed_and_only_a_fast_one_the_turns(gain, speed, turn):
    assert Rider().do(("fist", 0.02, 0.5), gain=gain) == (speed, 0)
    assert Rider().do(("flexion", 0.02, 0.5), gain=gain) == (0, turn)


def test_no_mode_passes_the_limits():
    assert Rider().do(("fist", 1), gain=1.5) == (0.8, 0)
    assert Rider().do(("flexion", 1), gain=1.5) == (0, 0.6)


def test_a_cruise_keeps_the_speed_of_the_hold_and_not_that_of_its_fading_end():
    rider = Rider(bends=False)
    rider.do(("fist", 2), ("fist", 0.1, 0.0))
    assert rider.do(("rest", 5, 0.0), cruising=True) == pytest.approx((0.69, 0), abs=0.01)
    assert rider.do(("flexion", 1), cruising=True) == (0.56, 0.6)
    assert rider.do(("wave", 0.02), cruising=True) == STILL
