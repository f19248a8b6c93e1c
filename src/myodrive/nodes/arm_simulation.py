"""The simulated arm, behind the topics of a real exoskeleton."""

import array
import math

from geometry_msgs.msg import Vector3
from sensor_msgs.msg import Imu, JointState
from std_msgs.msg import Float64MultiArray, Header

from myodrive.control.elbow import ELBOW_JOINT, Elbow, ElbowLimits
from myodrive.control.joint_law import LoadParameters
from myodrive.control.lowering import LoweringBase
from myodrive.control.watchdog import Watchdog
from myodrive.graph.settings import BaseParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.messages import to_stamp
from myodrive.nodes.stepped_simulation import Stepping
from myodrive.simulation.arm import Arm, open_arm
from myodrive.simulation.simulator import STEP_S, SimulatorParameters


class _TimedTorque:
    def __init__(self, timeout_s: float) -> None:
        self._watchdog, self._torque_nm = Watchdog(timeout_s), 0.0

    def hear(self, now_s: float, message: Float64MultiArray) -> None:
        self._watchdog.feed(now_s)
        self._torque_nm = message.data[0] if len(message.data) == 1 and math.isfinite(message.data[0]) else 0.0

    def at(self, now_s: float) -> float:
        return 0.0 if self._watchdog.starved(now_s) else self._torque_nm


class ArmSimulation(Stepping):
    def __init__(self, node: BaseNode, settings: SimulatorParameters) -> None:
        self._simulator = open_arm(settings, Arm(LoadParameters.pick(node.values).load_kg))
        super().__init__(node, settings)
        limits = ElbowLimits.pick(node.values)
        self._base, self._elbow = LoweringBase(limits.max_elbow_nm, limits.max_elbow_nmps), Elbow()
        self._command, self._own = (_TimedTorque(BaseParameters.pick(node.values).command_timeout_s) for _ in range(2))
        self._joints, self._imu = map(node.publisher, (topics.JOINT_STATES, topics.IMU))
        node.subscribe(topics.ELBOW_COMMANDS, self._hear_command)
        node.subscribe(topics.RIDER_TORQUE, lambda message: self._own.hear(self.time_s, message))
        node.subscribe(topics.ELBOW_REQUEST, self._hear_request)

    def close(self) -> None:
        self._simulator.close()

    def _hear_command(self, message: Float64MultiArray) -> None:
        self._command.hear(self.time_s, message)
        self._follow("command", self.time_s)

    def _advance(self) -> None:
        motor_nm = self._base.torque(self._command.at(self.time_s), self._elbow, STEP_S)
        if not (seen := self._simulator.step(motor_nm + self._own.at(self.time_s))):
            return
        self._elbow, stamp = seen.elbow, to_stamp(seen.time_s)
        joints = JointState(header=Header(stamp=stamp), name=[ELBOW_JOINT])
        joints.position, joints.velocity, joints.effort = (array.array("d", [each]) for each in (*seen.elbow, motor_nm))
        self._joints.publish(joints)
        imu = Imu(header=Header(stamp=stamp, frame_id="forearm"))
        imu.angular_velocity = Vector3(**dict(zip("xyz", seen.turn_rates, strict=True)))
        imu.orientation_covariance[0] = imu.linear_acceleration_covariance[0] = -1.0  # It measures neither.
        self._imu.publish(imu)
        self._tick(seen.time_s)
