"""The worked configs, with the test in the places of twist_mux and the controller."""

import time
from pathlib import Path

import pytest
import yaml

from myodrive.resources import share_folder
from support.needs import module

module("rclpy")

from geometry_msgs.msg import TransformStamped
from rcl_interfaces.msg import Log
from sensor_msgs.msg import LaserScan
from std_msgs.msg import Header, String

from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.messages import seconds, to_velocity
from myodrive.nodes.plumbing.packing import pack_twist
from myodrive.safety.chair.velocity import Velocity

pytestmark = pytest.mark.ros
FOLDER = share_folder() / "config" / "ros2_control"


@pytest.mark.parametrize(("distribution", "stamped"), [("humble", False), ("jazzy", True)])
def test_requests_pass_the_mux_and_commands_reach_the_controller(probe, distribution, stamped):
    others = yaml.safe_load((FOLDER / f"{distribution}_others.yaml").read_text())
    assert others["diff_drive_controller"]["ros__parameters"]["cmd_vel_timeout"] == 0.15
    request, rider = topics.request_topic(stamped), others["twist_mux"]["ros__parameters"]["topics"]["rider"]["topic"]
    mux = probe.node.create_publisher(request.type, request.name, request.qos)
    probe.node.create_subscription(request.type, rider, mux.publish, request.qos)
    commands = probe.heard["diff_drive_controller/cmd_vel"]
    probe.listen(topics.command_topic(True)._replace(name="diff_drive_controller/cmd_vel"))
    began_s = time.time()
    probe.start(str(FOLDER / f"{distribution}.yaml"))
    probe.hold_until("fist", lambda: commands and commands[-1].twist.linear.x > 0.1)
    assert began_s < seconds(commands[-1].header.stamp) < time.time()
    assert probe.node.count_publishers("cmd_vel") == 0


@pytest.mark.parametrize(("distribution", "stamped"), [("humble", False), ("jazzy", True)])
def test_a_rider_who_still_holds_is_not_driven_on_past_the_planners_goal(probe, distribution, stamped):
    request, planning = topics.request_topic(stamped), True
    mux = probe.node.create_publisher(request.type, request.name, request.qos)

    def choose(riders):
        asked = Velocity(0.3 * (to_velocity(riders).linear > 0), 0)
        mux.publish(pack_twist(asked, time.time(), stamped) if planning else riders)

    probe.node.create_subscription(request.type, "cmd_vel_rider", choose, request.qos)
    commands = probe.heard["diff_drive_controller/cmd_vel"]
    probe.listen(topics.command_topic(True)._replace(name="diff_drive_controller/cmd_vel"), topics.CAUTION)
    probe.start(str(FOLDER / f"{distribution}.yaml"))
    probe.hold_until("fist", lambda: commands and commands[-1].twist.linear.x > 0.1)
    planning = False
    probe.until(lambda: probe.heard["caution"][-1].data.startswith("new_commander"))
    probe.until(lambda: commands[-1].twist.linear.x == 0)
    probe.publish(topics.RIDER_GESTURE, String(data="rest"))
    probe.until(lambda: not probe.heard["caution"][-1].data)
    probe.hold_until("fist", lambda: commands[-1].twist.linear.x > 0.35)


def test_the_supervisor_reads_static_transforms_that_were_sent_before_it_started(probe, monkeypatch):
    """ROS's wheels lack tf2_msgs, so a message of one transform stands in for it."""
    Path("tf2_msgs").mkdir()
    Path("tf2_msgs/msg.py").write_text(
        "from geometry_msgs.msg import TransformStamped as TFMessage\n"
        "TFMessage.transforms = property(lambda one: [one])\n"
    )
    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()), prepend=":")
    link = TransformStamped(header=Header(frame_id="/base_link"), child_frame_id="laser")
    link.transform.translation.x = 0.9
    probe.node.create_publisher(TransformStamped, "/tf_static", topics.STATE.qos).publish(link)
    probe.listen(topics.Topic("/rosout", Log, topics.STATE.qos))
    probe.start("sim", without="emg_driver,preprocessor,gesture_classifier,motion_mapper,simulator,virtual_rider")

    def told():
        probe.publish(topics.SCAN, LaserScan(header=Header(frame_id="laser")))
        return any("tf puts 'laser' at x 0.90 m" in line.msg for line in probe.heard["/rosout"])

    probe.until(told)


def test_a_base_that_reads_the_other_twist_is_reported(probe):
    probe.listen(topics.DIAGNOSTICS, topics.command_topic(False))
    probe.start("sim", without="emg_driver,preprocessor,gesture_classifier,motion_mapper,simulator,virtual_rider")
    probe.until(lambda: any("set stamped_cmd_vel to false" in m.status[0].message for m in probe.heard["/diagnostics"]))
