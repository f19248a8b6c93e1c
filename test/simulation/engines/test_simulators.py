"""One contract for every simulator."""

import math
from contextlib import closing
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest

from myodrive.safety.chair.ramp import RampLimits, VelocityRamp
from myodrive.safety.chair.scan import LidarMount
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.simulator import STEP_S
from myodrive.simulation.machines.chair import WheelTorques, load_chair
from support.needs import engine

ENGINES = ["mujoco", "harmonic", "classic"]
each_simulator = pytest.mark.parametrize("simulator", ENGINES)


def drive(simulator, course, *script):
    """Return every observation, with the commands eased as the supervisor would ease them."""
    ramp, seen = VelocityRamp(RampLimits()), []
    with closing(open_simulator(engine(simulator), load_course(course))) as opened:
        for target, duration_s in script:
            for _ in range(round(duration_s / STEP_S)):
                command = ramp.follow(target, STEP_S)
                while (observation := opened.step(command)) is None:
                    pass
                seen.append(observation)
    return seen


def test_the_chair_has_a_real_size_and_mass():
    chair = load_chair()
    masses = [float(mass.get("value")) for mass in ElementTree.fromstring(chair.urdf).iter("mass")]
    assert sum(masses) == pytest.approx(135)
    assert (chair.back_m + chair.front_m, 2 * chair.half_width_m) == pytest.approx((1.05, 0.64))


@each_simulator
@pytest.mark.parametrize("command", [Velocity(0.6, 0), Velocity(-0.25, 0), Velocity(0, 0.5), Velocity(0.3, -0.3)])
def test_the_chair_moves_as_commanded(simulator, command):
    seen = drive(simulator, "default", (command, 3))
    assert np.mean([each.velocity for each in seen[-25:]], axis=0) == pytest.approx(command, abs=0.02)
    assert seen[-1].joint_speeds[:2] == pytest.approx(load_chair().wheel_speeds(command), abs=0.05)
    assert np.diff([each.time_s for each in seen]) == pytest.approx(STEP_S)
    assert not any(each.touching for each in seen)


@each_simulator
def test_the_lidar_sees_the_walls_and_its_own_wheels_but_has_the_way_ahead_in_view(simulator):
    scans = [each.ranges for each in drive(simulator, "default", (STILL, 1)) if each.ranges is not None]
    assert len(scans) in (12, 13)
    behind, right, ahead, left = scans[-1][[0, 90, 180, 270]]
    assert (behind, right, ahead, left) == pytest.approx((1.6, 1.55, 6.8, 1.45), abs=0.02)
    own = scans[-1] < 1.4
    assert own.any()
    assert not own[160:201].any()
    assert (LidarMount().clearance_m(0.15 + scans[-1][own] * np.exp(1j * load_chair().lidar.angles[own])) < 0).all()


@each_simulator
def test_a_wall_stops_the_chair_and_is_felt(simulator):
    seen = drive(simulator, "default", (Velocity(-0.3, 0), 5))
    first = next(each for each in seen if each.touching)
    assert first.pose.x == pytest.approx(-1.45 + load_chair().back_m, abs=0.02)
    assert seen[-1].pose.x > first.pose.x - 0.05


@each_simulator
def test_the_chair_climbs_the_ramp_and_is_held_there(simulator):
    seen = drive(simulator, "ramp", (Velocity(0.6, 0), 7), (STILL, 4))
    assert seen[-1].position[2] == pytest.approx((seen[-1].pose.x - 2) / 12, abs=0.01)
    assert abs(seen[-1].pose.x - seen[-100].pose.x) < 0.03
    forward, _, up = np.mean([each.acceleration for each in seen[-50:]], axis=0)
    assert (forward / up, math.hypot(forward, up)) == pytest.approx((1 / 12, 9.81), rel=0.05)


def test_the_same_commands_end_within_10_cm_in_every_engine():
    moves = [(Velocity(0.6, 0), 6.5), (Velocity(0, 0.5), 3), (Velocity(0.5, 0), 4), (Velocity(0.3, -0.3), 4)]
    script = [step for move in [*moves, (Velocity(-0.25, 0), 2)] for step in (move, (STILL, 1))]
    ends = [drive(simulator, "default", *script)[-1].pose for simulator in ENGINES]
    print(ends)
    for one, other in combinations(ends, 2):
        assert math.hypot(one.x, one.y) > 4
        assert math.dist(one[:2], other[:2]) < 0.1
        assert one.yaw == pytest.approx(other.yaw, abs=0.05)


@each_simulator
def test_the_manual_chair_obeys_newton_and_then_coasts(simulator):
    settings, seen = engine(simulator, chair="manual"), []
    with closing(open_simulator(settings, load_course("default"))) as opened:
        while len(seen) < 100:
            seen += filter(None, [opened.step(WheelTorques(12, 12) if len(seen) < 50 else WheelTorques())])
    # 80 N on 100 kg and the wheels' inertia, less rolling resistance.
    assert seen[49].speed_mps == pytest.approx(0.7, abs=0.04)
    assert seen[99].speed_mps == pytest.approx(0.89 * seen[49].speed_mps, abs=0.03)
