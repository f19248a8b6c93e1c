"""Drives a real motor controller, and reads the wired stop button."""

import array
import math
import time

from nav_msgs.msg import Odometry
from sensor_msgs.msg import JointState
from std_msgs.msg import Bool, Header

from myodrive.control.elbow import ELBOW_JOINT
from myodrive.devices.motors.controller import Joint
from myodrive.devices.motors.driver import STEP_S, MotorDriver
from myodrive.devices.motors.odometry import WheelOdometry
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.graph.settings import BaseParameters
from myodrive.nodes import topics
from myodrive.nodes.base import ERROR, OK, WARN, BaseNode, Health
from myodrive.nodes.messages import to_velocity
from myodrive.nodes.odometry import OdometryPublisher
from myodrive.simulation.chair import DRIVEN_JOINTS

_LOWERING_S = 4.5  # From fully bent. A launcher waits 5 s before it kills a node.


class MotorDriverNode(BaseNode):
    """Real motors run in real time, so `/clock` and the commands' stamps decide nothing here."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._settings = settings = MotorParameters.pick(self.values)
        base = BaseParameters.pick(self.values)
        self._driver = MotorDriver(settings, base.command_timeout_s)
        self._logged = ""
        self._pose = WheelOdometry(settings.wheel_radius_m, settings.track_m)
        self._estop = self.publisher(topics.ESTOP) if self._driver.button else None
        measures = settings.controller == "odrive"
        self._joints = self.publisher(topics.JOINT_STATES) if measures else None
        self._odometry = OdometryPublisher(self) if measures and settings.motor_mode != "elbow" else None
        if settings.motor_mode == "drive":
            self._topic = topics.command_topic(base.stamped_cmd_vel)
            self.subscribe(self._topic, lambda message: self._driver.hear(time.monotonic(), to_velocity(message)))
        else:
            self._topic = topics.torque_topic(settings.motor_mode)
            self.subscribe(self._topic, lambda message: self._driver.hear(time.monotonic(), message.data))
        self.every(STEP_S, self._step)

    def health(self) -> Health:
        driver, topic = self._driver, self._topic.name
        details = {"controller": self._settings.controller, "port": self._settings.motor_port}
        details |= {"refused_commands": str(driver.gate.refused), "last_fault": driver.last_fault}
        if problem := self._problem():
            level, message = ERROR, problem
        elif not driver.ready:
            level, message = WARN, "starting the controller"
        elif driver.gate.silent(time.monotonic()):
            level, message = WARN, f"{topic} is silent; check that the supervisor runs, and publishes this type"
        elif not driver.gate.is_open:
            level, message = WARN, f"holding still until {topic} has been zero; rest for a moment"
        else:
            level, message = OK, f"obeying {topic}"
        return Health(level, message, details | driver.controller.details)

    def close(self) -> None:
        deadline_s = time.monotonic() + _LOWERING_S
        while self._driver.let_down(time.monotonic()) and time.monotonic() < deadline_s:
            time.sleep(STEP_S)
        self._driver.close()

    def _problem(self) -> str:
        return self._driver.fault or (self._driver.button.stop if self._driver.button else "")

    def _step(self) -> None:
        self._driver.step(time.monotonic())
        if self._estop and self._driver.button:
            self._estop.publish(Bool(data=bool(self._driver.button.stop)))
        if self._driver.joints:
            self._publish_motion(self._driver.joints)
        if not self._driver.ready:
            self._pose.lose_count()
        if (problem := self._problem()) and problem != self._logged:
            self.get_logger().error(problem)
        self._logged = problem

    def _publish_motion(self, joints: tuple[Joint, ...]) -> None:
        stamp = self.get_clock().now().to_msg()
        if self._joints:
            state = JointState(
                header=Header(stamp=stamp), name=list(DRIVEN_JOINTS) if self._odometry else [ELBOW_JOINT]
            )
            state.position, state.velocity = (array.array("d", values) for values in zip(*joints, strict=True))
            self._joints.publish(state)
        if self._odometry:
            self._pose.hear(*joints)
            odometry = Odometry(header=Header(stamp=stamp))
            pose, twist = odometry.pose.pose, odometry.twist.twist
            pose.position.x, pose.position.y = self._pose.x_m, self._pose.y_m
            pose.orientation.z, pose.orientation.w = math.sin(self._pose.yaw_rad / 2), math.cos(self._pose.yaw_rad / 2)
            twist.linear.x, twist.angular.z = self._pose.velocity
            self._odometry.publish(odometry)
