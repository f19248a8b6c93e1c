import numpy as np
import pytest

from myodrive.safety.chair.velocity import STILL, Velocity
from myodrive.simulation.course import Course, Person
from myodrive.simulation.engines.catalogue import open_simulator
from myodrive.simulation.engines.simulator import SimulatorParameters


def watch(person, command, seconds):
    simulator = open_simulator(SimulatorParameters(), Course("street", "", 60, (), (), (), (person,)))
    return [simulator.step(command) for _ in range(round(seconds / 0.02))]


@pytest.mark.parametrize(("notice_m", "crosses"), [(1.9, False), (2.1, True)])
def test_the_lidar_sees_a_person_who_crosses_once_the_chair_is_near(notice_m, crosses):
    seen = watch(Person((2, -1), (2, 1), 1, notice_m), STILL, 2)
    ahead_m = min(np.min(each.ranges[175:185]) for each in seen if each.ranges is not None)
    assert ahead_m == (pytest.approx(2 - 0.15 - 0.1 - 0.05, abs=0.02) if crosses else np.inf)
    assert not any(each.touching for each in seen)


def test_driving_into_one_is_a_collision():
    seen = watch(Person((1.2, 0), (1.2, 50), 1, 1), Velocity(0.5, 0), 1)
    assert next(each.pose.x for each in seen if each.touching) == pytest.approx(0.25, abs=0.03)
