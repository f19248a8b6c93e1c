import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.control.joint_law import JointLaw, JointLawParameters
from myodrive.safety.elbow.limits import Elbow

LEVEL = Elbow(math.pi / 2, 0.0)


def requests(wanted_rad, elbow, rates=None, **parameters):
    law, asked = JointLaw(JointLawParameters(**{"assist_level": 1} | parameters)), []
    for step in range(80):
        law.hear_elbow(elbow)
        if rates:
            law.hear_imu(rates)
        asked.append(law.request(step * 0.02, wanted_rad))
    return asked


def torque(*arguments, **parameters):
    return requests(*arguments, **parameters)[-1].torque_nm


@pytest.mark.parametrize(("level", "load_kg", "borne_nm"), [(1, 0, 3.34), (1, 2, 9.81), (0.5, 2, 4.9), (0, 2, 0)])
def test_the_assist_level_is_the_share_of_the_weight_that_is_borne(level, load_kg, borne_nm):
    assert torque(math.pi / 2, LEVEL, assist_level=level, load_kg=load_kg) == pytest.approx(borne_nm, abs=0.01)


def test_the_spring_pulls_toward_the_wanted_angle_and_can_be_overruled():
    pulls = [torque(wanted, Elbow(1.2), forearm_moment_kgm=0) for wanted in (0.5, 1.0, 1.4, 2.3)]
    assert pulls == pytest.approx([-1.5, -0.6, 0.6, 1.5])


def test_relaxed_muscles_get_no_torque_though_a_load_is_declared():
    assert torque(0.1, LEVEL, load_kg=2) == torque(0, LEVEL, load_kg=2, min_elbow_rad=1) == 0


def test_the_target_keeps_to_the_range_and_the_speed():
    angles = [request.angle_rad for request in requests(9, LEVEL, max_elbow_rad=2)]
    assert (angles[0], angles[10], angles[-1]) == pytest.approx((0, 0.35, 2))


@pytest.mark.parametrize(
    ("axis", "rates", "drag_nm"),
    [
        ("none", (1, 1, 1), 0.8),
        ("-y", None, 0.8),
        ("-y", (0, -1, 0), 0.16),
        ("z", (0, 0, 50), 0.16),
        ("x", (-1, 0, 0), 0.8),
        ("x", (math.nan, 0, 0), 0.8),
    ],
)
def test_an_imu_takes_away_drag_on_the_limbs_speed_and_never_adds_a_push(axis, rates, drag_nm):
    assert torque(0, Elbow(1, 1), rates, limb_imu_axis=axis) == pytest.approx(-drag_nm)


def test_an_imu_that_falls_silent_is_forgotten():
    law = JointLaw(JointLawParameters(assist_level=1, limb_imu_axis="x"))
    law.hear_elbow(Elbow(1, 1))
    law.hear_imu((1, 0, 0))
    assert [law.request(time_s, 0).torque_nm for time_s in (0, 0.2)] == pytest.approx([-0.16, -0.8])


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.tuples(*[st.one_of(st.floats(), st.floats(-3, 3))] * 4), max_size=20))
def test_the_law_asks_for_a_number_or_for_nothing(steps):
    law = JointLaw(JointLawParameters(limb_imu_axis="x"))
    for step, (wanted, angle, speed, rate) in enumerate(steps):
        law.hear_elbow(Elbow(angle, speed))
        law.hear_imu((rate, 0, 0))
        request = law.request(step * 0.02, wanted)
        assert all(map(math.isfinite, request)) if math.isfinite(wanted) else request is None


def test_an_angle_that_is_no_number_asks_for_nothing():
    assert set(requests(math.nan, LEVEL)) == {None}
