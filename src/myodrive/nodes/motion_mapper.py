"""Turns `intent` into `cmd_vel_request`."""

from sensor_msgs.msg import Joy
from std_msgs.msg import String

from myodrive.control.mapping import MappingParameters, MotionMapper
from myodrive.control.velocity import SpeedLimits
from myodrive.graph.settings import RequestParameters
from myodrive.nodes import topics
from myodrive.nodes.base import OK, WARN, BaseNode, Health
from myodrive.nodes.messages import seconds, to_classes, to_intent, to_twist


class MotionMapperNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._mapping, self._limits = MappingParameters.pick(self.values), SpeedLimits.pick(self.values)
        self._classes: tuple[str, ...] = ()
        self._stamped = RequestParameters.pick(self.values).stamped_request
        self._requests = self.publisher(topics.request_topic(self._stamped))
        self.subscribe(topics.INTENT_INFO, self._hear_classes)
        self.subscribe(topics.INTENT, self._hear_intent)

    def health(self) -> Health:
        gestures = self._mapping.gestures(self._classes) if self._classes else {}
        return Health(OK, "mapping", gestures) if gestures else Health(WARN, "no gesture has a direction", {})

    def _hear_classes(self, message: String) -> None:
        self._classes = ()
        if classes := to_classes(message.data):
            self._stage, self._classes = MotionMapper(self._mapping, self._limits, classes), classes

    def _hear_intent(self, joy: Joy) -> None:
        if intent := to_intent(joy, self._classes):
            self._requests.publish(to_twist(self._stage.request(*intent), seconds(joy.header.stamp), self._stamped))
