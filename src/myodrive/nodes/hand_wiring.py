"""The topics of motion_mapper when it moves a hand."""

from sensor_msgs.msg import JointState

from myodrive.control.hand import Hand, HandParameters
from myodrive.graph.settings import CommandParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.clock import NodeClock
from myodrive.nodes.messages import to_stamp


class HandWiring:
    def __init__(self, node: BaseNode, parameters: HandParameters) -> None:
        self.stage, self._joints = Hand(parameters), list(parameters.hand_joints)
        self._angles = node.publisher(topics.HAND)
        self._time = NodeClock(node, self._step)
        commands = topics.command_topic(CommandParameters.pick(node.values).stamped_cmd_vel)
        node.subscribe(topics.STATE, lambda message: self.stage.hear_state(message.data))
        node.subscribe(commands, lambda _: self.stage.hear_supervisor(self._time.now_s()))

    def hear_gesture(self, gesture: str, stamp_s: float) -> None:
        self.stage.hear_gesture(self._time.now_s(), gesture, self._time.comparable(stamp_s))

    def _step(self) -> None:
        message = JointState(name=self._joints, position=self.stage.step(self._time.now_s()))
        message.header.stamp = to_stamp(self._time.stamp_s())
        self._angles.publish(message)
