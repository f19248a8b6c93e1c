from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from myodrive.control.mapping import MappingParameters
from myodrive.safety.chair.scan import LidarMount
from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.safety.sequences import SequenceParameters
from myodrive.simulation.course import load_course
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.simulator import STEP_S, Pose
from myodrive.simulation.machines.chair import load_chair
from myodrive.simulation.riders.driver import View, VirtualRider
from myodrive.simulation.rigs.chair_base import scan_of
from support.command import myodrive
from support.needs import engine
from support.supervised import ARMBAND, awake


def test_the_default_footprint_and_lidar_are_the_described_chairs():
    chair = load_chair()
    described = (chair.front_m, chair.back_m, 2 * chair.half_width_m, *chair.lidar.position[:2], 0)
    assert tuple(vars(LidarMount()).values()) == pytest.approx(described)


@pytest.mark.parametrize("simulator", ["mujoco", "harmonic"])
@pytest.mark.parametrize("speed_mps", [0.8, 1.7])
def test_a_rider_who_holds_forward_at_a_wall_stops_short_of_it(simulator, speed_mps):
    chair, command, path = awake(lidar=True, max_speed_mps=speed_mps), STILL, []
    with closing(open_simulator(engine(simulator), load_course("default"))) as opened:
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
    walls = "[[[2, -1], [2, -0.4075]], [[2, 0.4075], [2, 1]]]"
    Path("door.yaml").write_text(f"walls: {walls}\nroute: [{{to: [4, 0], tolerance: 0.1}}]")
    course = load_course("door.yaml")
    rider = VirtualRider(course, ARMBAND, MappingParameters(), SequenceParameters())
    asks = {"fist": (0.5, 0), "open": (-0.3, 0), "flexion": (0, 0.4), "extension": (0, -0.4), "rest": (0, 0)}
    posts = 1.95 + 1j * np.outer([-1, 1], np.linspace(0.4075, 1, 20)).ravel()
    chair, place, yaw, commands = awake(), 0.2j, 0.0, [STILL]  # Too far to the left to clear the post.
    while not rider.finished:
        assert len(commands) * STEP_S < 90
        around = (posts - place) * np.exp(-1j * yaw)
        assert LidarMount().clearance_m(around).min() > 0
        chair.points = np.column_stack([around.real, around.imag])
        gesture = rider.look(View(chair.now_s, Pose(place.real, place.imag, yaw), commands[-1], True))
        commands.append(Velocity(*chair.hold(gesture, STEP_S, Velocity(*asks[gesture]))[0]))
        place += commands[-1].linear * STEP_S * np.exp(1j * yaw)
        yaw += commands[-1].angular * STEP_S
    assert min(command.linear for command in commands) < -0.2
    assert place.real > 3.8
