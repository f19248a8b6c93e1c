"""Drives a real motor controller, and reads the wired stop button."""

import math
import time

from myodrive.devices.motors.controller import Joint
from myodrive.devices.motors.driver import STEP_S, MotorDriver
from myodrive.devices.motors.odometry import WheelOdometry
from myodrive.devices.motors.parameters import MotorParameters
from myodrive.nodes.plumbing.wired import WiredNode
from myodrive.safety.assist.hold import HoldParameters
from myodrive.safety.elbow.limits import ELBOW_JOINT
from myodrive.safety.state import Mode
from myodrive.tasks.messages import DRIVEN_JOINTS, Joints, Travel
from myodrive.tasks.settings import BaseParameters
from myodrive.tasks.wiring import ERROR, OK, WARN, Health

_LOWERING_S = 4.5  # From fully bent. A launcher waits 5 s before it kills a node.


class MotorDriverNode(WiredNode):
    """Real motors run in real time, so `/clock` and the commands' stamps decide nothing here."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._settings = settings = MotorParameters.pick(self.values)
        base = BaseParameters.pick(self.values)
        self._driver = MotorDriver(settings, base.command_timeout_s, HoldParameters.pick(self.values), understudy=True)
        self._logged = ""
        self._pose = WheelOdometry(settings.wheel_radius_m, settings.track_m)
        self.offer("motor/fault")
        if self._driver.button:
            self.offer("estop")
        if self._driver.chair:
            self.listen("state", self._hear_state)
        if settings.controller == "whill":
            self.offer("battery_state")
        if settings.controller in ("odrive", "whill"):
            self.offer("joint_states", *["odom"] * (settings.motor_mode != "elbow"))
        self._topic = "cmd_vel" if settings.motor_mode == "drive" else f"{settings.motor_mode}/commands"
        self.listen(self._topic, lambda heard: self._driver.hear(time.monotonic(), getattr(heard, "velocity", heard)))
        self.every(STEP_S, self._step)

    def health(self) -> Health:
        driver, topic = self._driver, self._topic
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

    def _hear_state(self, state: str) -> None:
        self._driver.awake = state.startswith(Mode.DRIVING.value)

    def _problem(self) -> str:
        return self._driver.fault or (self._driver.button.stop if self._driver.button else "")

    def _step(self) -> None:
        self._driver.step(time.monotonic())
        self.send("motor/fault", self._driver.complaint)
        if self._driver.button:
            self.send("estop", bool(self._driver.button.stop))
        if self._driver.joints:
            self._publish_motion(self._driver.joints)
            if self._driver.chair and self._driver.chair.charge is not None:
                self.send("battery_state", self._driver.chair.charge)
        if not self._driver.ready:
            self._pose.lose_count()
        if (problem := self._problem()) and problem != self._logged:
            self.get_logger().error(problem)
        self._logged = problem

    def _publish_motion(self, joints: tuple[Joint, ...]) -> None:
        stamp_s, wheels = self.get_clock().now().nanoseconds / 1e9, "odom" in self.outlets
        self.send(
            "joint_states", Joints(stamp_s, DRIVEN_JOINTS if wheels else [ELBOW_JOINT], *zip(*joints, strict=True))
        )
        if wheels:
            pose = self._pose
            pose.hear(*joints)
            (speed_mps, turn_radps), half_rad = pose.velocity, pose.yaw_rad / 2
            orientation = 0, 0, math.sin(half_rad), math.cos(half_rad)
            self.send("odom", Travel(stamp_s, (pose.x_m, pose.y_m, 0), orientation, speed_mps, (0, 0, turn_radps)))
