"""The supervisor's topics when it drives a powered chair."""

from collections.abc import Callable
from typing import Any

import numpy as np
from sensor_msgs.msg import Joy, LaserScan
from std_msgs.msg import String

from myodrive.control.scan import Scan
from myodrive.control.supervisor import Supervisor, SupervisorParameters
from myodrive.control.velocity import STILL, Velocity
from myodrive.graph.settings import CommandParameters, RequestParameters
from myodrive.nodes import topics
from myodrive.nodes.base import BaseNode
from myodrive.nodes.clock import NodeClock
from myodrive.nodes.messages import seconds, to_classes, to_intent, to_velocity
from myodrive.nodes.packing import pack_twist


class DriveWiring:
    def __init__(self, node: BaseNode, clock: NodeClock, answer: Callable[[], None]) -> None:
        self._settings = SupervisorParameters.pick(node.values)
        self.stage = Supervisor(self._settings)
        self._node, self._time, self._answer = node, clock, answer
        self._stamped = CommandParameters.pick(node.values).stamped_cmd_vel
        self.commands = node.publisher(topics.command_topic(self._stamped))
        self._classes: tuple[str, ...] = ()
        node.subscribe(topics.INTENT_UNFAMILIAR, lambda message: self.stage.hear_overwhelmed(message.data))
        node.subscribe(topics.INTENT_INFO, self._hear_classes)
        node.subscribe(topics.INTENT, self._hear_intent)
        node.subscribe(topics.request_topic(RequestParameters.pick(node.values).stamped_request), self._hear_request)
        node.subscribe(topics.SCAN.best_effort(), self._hear_scan)
        node.subscribe(topics.ATTENDANT.best_effort(), self._hear_attendant)

    def step(self, now_s: float) -> None:
        self._publish(self.stage.step(now_s))

    def rest(self) -> None:
        self._publish(STILL)

    def problem(self) -> str:
        """ROS never connects two types, and says nothing about it."""
        for listener in self._node.get_subscriptions_info_by_topic(self.commands.topic_name):
            if listener.topic_type.endswith("Stamped") != self._stamped:
                remedy = f"set stamped_cmd_vel to {str(not self._stamped).lower()}"
                return f"{listener.node_name} reads cmd_vel as {listener.topic_type}, and hears nothing; {remedy}"
        return ""

    def _publish(self, command: Velocity) -> None:
        self.commands.publish(pack_twist(command, self._time.stamp_s(), self._stamped))

    def _hear_classes(self, message: String) -> None:
        self._classes = to_classes(message.data)
        if self._classes:
            self.stage.hear_classes(self._classes)

    def _hear_intent(self, joy: Joy) -> None:
        if intent := to_intent(joy, self._classes):
            self.stage.hear_gesture(self._time.now_s(), intent[0], self._time.comparable(seconds(joy.header.stamp)))

    def _hear_request(self, message: Any) -> None:
        stamp_s = seconds(message.header.stamp) if hasattr(message, "header") else 0.0
        self.stage.hear_request(self._time.now_s(), to_velocity(message), stamp_s)
        self._answer()

    def _hear_scan(self, message: LaserScan) -> None:
        scan = Scan(np.array(message.ranges, float), *(getattr(message, field) for field in Scan._fields[1:]))
        stamp_s = self._time.comparable(seconds(message.header.stamp))
        self.stage.hear_scan(self._time.now_s(), self._settings.points(scan), stamp_s)

    def _hear_attendant(self, joy: Joy) -> None:
        self.stage.hear_attendant(self._time.now_s(), self._settings.stick(joy.axes, joy.buttons))
