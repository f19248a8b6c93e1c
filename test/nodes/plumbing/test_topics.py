"""The bus and ROS carry the same topics in the same way."""

import pytest

from support.needs import module

module("rclpy")

from rclpy.qos import DurabilityPolicy, QoSCompatibility, QoSProfile, ReliabilityPolicy, qos_check_compatible

from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.codecs import CODECS
from myodrive.safety.latch import MemoryLatch
from myodrive.tasks import bus
from myodrive.tasks.supervisors import SUPERVISORS
from tasks.rig import Rig
from tasks.wirings import others


@pytest.fixture(scope="module")
def wired():
    rigs = [Rig(kind, MemoryLatch()) for kind in SUPERVISORS.values()]
    rigs += [Rig(kind, **values) for kind, (values, _) in others().items()]
    # The type of /tf_static is not in ROS's wheels, and test_ros2_control.py has a stand-in for it.
    return {name for rig in rigs for name in (*rig.wiring.hears(), *rig.wiring.sends)} - {"/tf_static"}


@pytest.mark.parametrize("stamped", [True, False])
def test_all_that_a_wiring_hears_or_sends_has_a_topic_and_a_codec(wired, stamped):
    known = topics.by_name(stamped, stamped)
    assert {name for name in wired if name not in known or known[name].type not in CODECS} == set()


def test_the_bus_latches_what_ros_latches(wired):
    known = topics.by_name()
    assert {name for name in wired if known[name].qos.durability == DurabilityPolicy.TRANSIENT_LOCAL} == {*bus.LATCHED}


def test_the_bus_keeps_only_the_newest_where_ros_does(wired):
    known = topics.by_name()
    assert {name for name in wired - {*bus.LATCHED} if known[name].qos.depth == 1} == {*bus.NEWEST_ONLY}


@pytest.mark.parametrize("name", ["estop", "scan", "imu", "odom", "joint_states", "battery_state", "attendant/joy"])
def test_what_other_programs_publish_is_heard_though_it_is_best_effort(name):
    sent = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
    matches = [qos_check_compatible(sent, reading.qos)[0] for reading in topics.readings(topics.by_name()[name])]
    assert set(matches) - {QoSCompatibility.ERROR}
