"""The supervisor's topics when it moves an elbow."""

import array
from collections.abc import Callable

from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray

from myodrive.control.elbow import ElbowLimits
from myodrive.control.joint_supervisor import JointSupervisor
from myodrive.control.state import Mode
from myodrive.control.supervisor import SupervisorParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.clock import NodeClock
from myodrive.nodes.messages import of_elbow, seconds, to_elbow


class JointWiring:
    def __init__(self, node: BaseNode, clock: NodeClock, answer: Callable[[], None]) -> None:
        self.stage = JointSupervisor(SupervisorParameters.pick(node.values), ElbowLimits.pick(node.values))
        self.commands = node.publisher(topics.ELBOW_COMMANDS)
        self._time, self._answer = clock, answer
        node.subscribe(topics.JOINT_STATES.best_effort(), self._hear_joints)
        node.subscribe(topics.ELBOW_REQUEST, self._hear_request)

    def step(self, now_s: float) -> None:
        self._publish(self.stage.allow(now_s))

    def rest(self) -> None:
        self._publish(0.0)

    def problem(self) -> str:
        return ""

    def _publish(self, torque_nm: float) -> None:
        self.commands.publish(Float64MultiArray(data=array.array("d", [torque_nm])))

    def _hear_joints(self, message: JointState) -> None:
        self.stage.hear_elbow(self._time.now_s(), to_elbow(message))
        if self.stage.state.mode is not Mode.DRIVING:  # There may be no requests, and lowering needs every speed.
            self._answer()

    def _hear_request(self, message: JointState) -> None:
        torque_nm = of_elbow(message.name, message.effort)
        self.stage.hear_torque(self._time.now_s(), torque_nm, seconds(message.header.stamp))
        self._answer()
