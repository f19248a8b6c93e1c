from contextlib import closing
from pathlib import Path

import pytest

from myodrive.control.scan import LidarMount
from myodrive.control.velocity import STILL, Velocity
from myodrive.simulation.chair import load_chair
from myodrive.simulation.course import load_course
from myodrive.simulation.direct import scan_of
from myodrive.simulation.simulator import STEP_S, SimulatorParameters, open_simulator
from support.command import myodrive
from support.needs import gazebo11
from support.supervised import awake


def test_the_default_footprint_and_lidar_are_the_described_chairs():
    chair = load_chair()
    described = (chair.front_m, chair.back_m, 2 * chair.half_width_m, *chair.lidar.position[:2], 0)
    assert tuple(vars(LidarMount()).values()) == pytest.approx(described)


@pytest.mark.parametrize("simulator", ["mujoco", "gazebo"])
@pytest.mark.parametrize("speed_mps", [0.8, 1.7])
def test_a_rider_who_holds_forward_at_a_wall_stops_short_of_it(simulator, speed_mps):
    if simulator == "gazebo":
        gazebo11()
    chair, command, path = awake(lidar=True, max_speed_mps=speed_mps), STILL, []
    settings = SimulatorParameters(simulator=simulator, gazebo_version="classic")
    with closing(open_simulator(settings, load_course("default"))) as opened:
        while len(path) * STEP_S < 14:
            if seen := opened.step(command):
                if seen.ranges is not None:
                    chair.supervisor.hear_scan(chair.now_s, LidarMount().points(scan_of(seen.ranges)))
                command = Velocity(*chair.hold("fist", STEP_S, Velocity(speed_mps, 0), silent=["lidar"])[0])
                path.append(seen)
    assert max(seen.speed_mps for seen in path) > 0.97 * speed_mps
    assert not any(seen.touching for seen in path)
    assert 0.02 < 6.95 - load_chair().front_m - max(seen.pose.x for seen in path) < 0.1
    assert (chair.state, path[-1].speed_mps) == ("driving: wake_service", pytest.approx(0, abs=0.02))


def test_the_virtual_rider_completes_the_skills_course_under_guard():
    result = myodrive("demo", "--direct", "--course", "skills", "--json").json()
    assert (result["completed"], result["collisions"]) == (True, 0)


def test_a_virtual_rider_who_is_held_at_a_door_backs_off_and_tries_again():
    # The first leg ends short of its corner, so a straight line to the goal clips the post.
    walls = "[[[0.7, 2.5], [1.55, 2.5]], [[2.37, 2.5], [4, 2.5]]]"
    Path("door.yaml").write_text(f"walls: {walls}\nroute: [{{to: [1.96, 0]}}, {{to: [1.96, 5], tolerance: 0.3}}]")
    result = myodrive("demo", "--direct", "--course", "door.yaml", "--json").json()
    assert (result["completed"], result["collisions"]) == (True, 0)
