"""A node that carries ROS topics to and from a wiring."""

from collections.abc import Callable
from typing import Any

from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.base import BaseNode
from myodrive.nodes.plumbing.clock import NodeClock
from myodrive.nodes.plumbing.codecs import CODECS, read_links
from myodrive.nodes.plumbing.odometry import OdometryPublisher
from myodrive.tasks.settings import CommandParameters, RequestParameters
from myodrive.tasks.wiring import Health, Wiring


class WiredNode(BaseNode):
    """It is its wiring's `Port`."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        stamped = (
            CommandParameters.pick(self.values).stamped_cmd_vel,
            RequestParameters.pick(self.values).stamped_request,
        )
        self._topics = topics.by_name(*stamped)
        self.outlets: dict[str, Any] = {}

    def carry(self, wiring: Wiring) -> None:
        self.wiring = wiring
        if wiring.timed:
            self.time = NodeClock(self, wiring.tick)
        self.offer(*wiring.sends)
        for topic, hear in wiring.hears().items():
            self.listen(topic, hear)
        wiring.start()

    def offer(self, *names: str) -> None:
        for name in names:
            self.outlets[name] = OdometryPublisher(self) if name == "odom" else self.publisher(self._topics[name])

    def listen(self, name: str, hear: Callable[[Any], None]) -> None:
        if name == "/tf_static":
            if transforms := topics.static_transforms():
                self.subscribe(transforms, lambda got: hear(read_links(got)))
            return
        topic = self._topics[name]
        read, _, raw = CODECS[topic.type]
        for reading in topics.readings(topic):
            self.subscribe(reading, lambda got: hear(read(got)), raw)

    def send(self, topic: str, value: Any) -> None:
        self.outlets[topic].publish(CODECS[self._topics[topic].type].write(value))

    def warn(self, words: str) -> None:
        self.get_logger().warning(words)

    def now_s(self) -> float:
        return self.time.now_s()

    def stamp_s(self) -> float:
        return self.time.stamp_s()

    def comparable(self, stamp_s: float) -> float | None:
        return self.time.comparable(stamp_s)

    def health(self) -> Health:
        return self.wiring.health()

    def close(self) -> None:
        self.wiring.close()
