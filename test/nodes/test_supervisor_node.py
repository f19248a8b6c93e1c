import pytest

from myodrive.safety.chair.velocity import STILL
from support.needs import module

module("rclpy")
from rcl_interfaces.srv import DescribeParameters
from std_msgs.msg import Bool, String

from myodrive.nodes.plumbing import topics
from support.ros import run_node

pytestmark = pytest.mark.ros


def test_estop_stays_latched_across_a_restart_until_reset(probe):
    probe.drive_forward()
    probe.publish(topics.ESTOP, Bool(data=True))
    probe.until(lambda: probe.states[-1] == "stopped: estop" and abs(probe.speed) < 0.01)
    probe.publish(topics.RIDER_GESTURE, String(data="rest"))
    probe.nodes["safety_supervisor"].kill()
    probe.until_ended(probe.nodes["safety_supervisor"])
    probe.heard["state"].clear()
    probe.heard["cmd_vel"].clear()
    probe.restart("safety_supervisor")
    probe.until_more("cmd_vel", 50)
    probe.until(lambda: probe.states)
    assert set(probe.states) == {"stopped: estop"}
    assert set(probe.commands) == {STILL}
    assert "estop" in probe.call("wake").message

    assert probe.call("reset").success
    probe.until(lambda: probe.states[-1].startswith("parked"))
    probe.wake()
    assert probe.call("park").message == "parked: park_service"


def test_reset_is_refused_while_a_button_that_reports_once_a_second_is_still_pressed(probe):
    probe.listen(topics.STATE, topics.command_topic(True))
    probe.start("sim", without="virtual_rider,simulator", use_sim_time=False, lidar=False)
    probe.call("park")
    probe.publish(topics.ESTOP, Bool(data=True))
    button = probe.node.create_timer(1.0, lambda: probe.publish(topics.ESTOP, Bool(data=True)))
    probe.until(lambda: probe.states and probe.states[-1] == "stopped: estop")
    assert ["still pressed" in probe.call("reset").message for _ in range(3)] == [True] * 3
    button.cancel()
    before = len(probe.commands)
    probe.until(lambda: probe.call("reset").success)
    assert len(probe.commands) > before + 20  # The supervisor went on while it waited.


def test_chair_stops_with_a_reason_when_the_mapper_dies(probe):
    probe.drive_forward(stamped_cmd_vel=False)
    probe.nodes["motion_mapper"].kill()
    probe.until(lambda: probe.states[-1] == "stopped: request_silent" and abs(probe.speed) < 0.01)
    probe.until(lambda: probe.commands[-1] == STILL)


def test_simulated_base_times_out_when_the_supervisor_dies(probe):
    probe.drive_forward()
    probe.nodes["safety_supervisor"].kill()
    probe.until(lambda: abs(probe.speed) < 0.01)
    assert probe.commands[-1].linear > 0.3
    assert probe.heard["odom"][-1].pose.pose.position.x < 2


def test_ros_sees_each_parameter_as_it_was_declared(probe):
    probe.start("sim", without="emg_driver,preprocessor,gesture_classifier,motion_mapper,simulator,virtual_rider")
    request = DescribeParameters.Request(names=["max_speed_mps"])
    (speed,) = probe.ask("safety_supervisor/describe_parameters", DescribeParameters, request).descriptors
    assert (speed.read_only, speed.floating_point_range[0].to_value) == (True, 1.7)
    assert "Forward speed" in speed.description


@pytest.mark.parametrize(
    ("setting", "remedy"), [("max_sped_mps:=0.5", "did you mean 'max_speed_mps'"), ("max_speed_mps:=9", "0.05 to 1.7")]
)
def test_a_node_started_alone_refuses_a_bad_parameter_in_one_line(setting, remedy):
    ran = run_node("safety_supervisor", "-p", setting)
    assert (ran.returncode, ran.stderr.count("\n")) == (2, 1)
    assert remedy in ran.stderr
