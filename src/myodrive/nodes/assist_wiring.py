"""The supervisor's topics when it assists a manual chair."""

import array
from collections.abc import Callable, Sequence

from sensor_msgs.msg import JointState
from std_msgs.msg import Float64MultiArray

from myodrive.control.assist_supervisor import NO_TORQUE, AssistLimits, AssistSupervisor, Pair
from myodrive.control.supervisor import SupervisorParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.clock import NodeClock
from myodrive.nodes.messages import seconds
from myodrive.simulation.chair import DRIVEN_JOINTS


class AssistWiring:
    def __init__(self, node: BaseNode, clock: NodeClock, answer: Callable[[], None]) -> None:
        self.stage = AssistSupervisor(SupervisorParameters.pick(node.values), AssistLimits.pick(node.values))
        self.commands = node.publisher(topics.torque_topic("assist"))
        self._time, self._answer = clock, answer
        node.subscribe(topics.JOINT_STATES.best_effort(), self._hear_joints)
        node.subscribe(topics.ASSIST_REQUEST, self._hear_request)

    def step(self, now_s: float) -> None:
        self._publish(self.stage.allow(now_s))

    def rest(self) -> None:
        self._publish(NO_TORQUE)

    def problem(self) -> str:
        return ""

    def _publish(self, torques_nm: Pair) -> None:
        self.commands.publish(Float64MultiArray(data=array.array("d", torques_nm)))

    def _hear_joints(self, message: JointState) -> None:
        self.stage.hear_wheels(self._time.now_s(), _of_wheels(message.name, message.velocity))

    def _hear_request(self, message: JointState) -> None:
        torques_nm = _of_wheels(message.name, message.effort)
        self.stage.hear_torques(self._time.now_s(), torques_nm, seconds(message.header.stamp))
        self._answer()


def _of_wheels(names: Sequence[str], values: Sequence[float]) -> list[float]:
    by_name = dict(zip(names, values, strict=False))
    return [by_name[joint] for joint in DRIVEN_JOINTS if joint in by_name]
