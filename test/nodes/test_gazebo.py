"""The demos in Gazebo Harmonic."""

import pytest

from support.command import myodrive
from support.needs import engine, module
from support.recordings import shared_data

module("rclpy")
pytestmark = pytest.mark.ros


def demo(*words):
    engine("harmonic")
    return myodrive("demo", "--sim", "gazebo", "--json", *words).json()


@pytest.mark.parametrize("course", ["default", "skills"])
def test_a_real_person_completes_the_course(course):
    person = shared_data("armband", "p09")
    assert myodrive("calibrate", person / "first.csv.gz", "--out", "p").code == 0
    result = demo("--profile", "p", "--rider", person / "later1.csv.gz", "--course", course, "real_time_factor:=10")
    assert result.items() >= {"transport": "ros2", "simulator": "gazebo", "completed": True, "collisions": 0}.items()


def test_the_push_demo_saves_work():
    result = demo("--task", "push", "gazebo_version:=harmonic")
    assert result["completed"]
    assert result["courses"]["ramp"]["work_saved"] >= 0.4


def test_the_joint_demo_saves_torque():
    assert demo("--task", "joint")["torque_saved"] >= 0.5
