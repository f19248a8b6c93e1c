"""Turns `intent` into `cmd_vel_request`, and shows on `direction` which way a hold would go. It can move a hand."""

from sensor_msgs.msg import Joy
from std_msgs.msg import String

from myodrive.control.hand import HandParameters
from myodrive.control.mapping import MappingParameters, MotionMapper
from myodrive.control.velocity import SpeedLimits
from myodrive.graph.settings import RequestParameters
from myodrive.nodes import topics
from myodrive.nodes.base import OK, WARN, BaseNode, Health
from myodrive.nodes.hand_wiring import HandWiring
from myodrive.nodes.messages import seconds, to_classes, to_intent
from myodrive.nodes.packing import pack_twist
from myodrive.signal.recording import REST_NAME


class MotionMapperNode(BaseNode):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._mapping, self._limits = MappingParameters.pick(self.values), SpeedLimits.pick(self.values)
        self._classes: tuple[str, ...] = ()
        self._stamped = RequestParameters.pick(self.values).stamped_request
        self._requests = self.publisher(topics.request_topic(self._stamped))
        self._directions = self.publisher(topics.DIRECTION)
        self._shown: str | None = None
        self._postures = HandParameters.pick(self.values)
        self._hand = HandWiring(self, self._postures) if self._postures.hand_joints else None
        self.subscribe(topics.INTENT_INFO, self._hear_classes)
        self.subscribe(topics.INTENT, self._hear_intent)

    def health(self) -> Health:
        patterns = self._mapping.patterns(self._classes) if self._classes else {}
        gestures = {direction: "tap, " * taps + gesture for direction, (gesture, taps) in patterns.items()}
        if self._hand and self._classes:
            gestures["hand"] = ", ".join(self._postures.hand_gestures)
        return Health(OK, "mapping", gestures) if gestures else Health(WARN, "no gesture has a direction", {})

    def _hear_classes(self, message: String) -> None:
        self._classes = ()
        if classes := to_classes(message.data):
            self._stage, self._classes = MotionMapper(self._mapping, self._limits, classes), classes
            if self._hand:
                self._hand.stage.hear_classes(classes)

    def _hear_intent(self, joy: Joy) -> None:
        if not (intent := to_intent(joy, self._classes)):
            return
        stamp_s, probabilities = seconds(joy.header.stamp), dict(zip(self._classes, joy.axes[1:], strict=True))
        relaxed = probabilities.get(REST_NAME) == max(probabilities.values()) > 0
        self._requests.publish(pack_twist(self._stage.request(stamp_s, *intent, relaxed), stamp_s, self._stamped))
        if self._hand:
            self._hand.hear_gesture(intent[0], stamp_s)
        if self._stage.armed != self._shown:
            self._shown = self._stage.armed
            self._directions.publish(String(data=self._shown))
