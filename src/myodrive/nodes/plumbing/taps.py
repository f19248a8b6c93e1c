"""Subscribes to every topic of a graph, and hands over the messages as the bytes that were sent."""

import importlib
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

from myodrive.nodes.plumbing import topics
from myodrive.recordings.bag.storage import BagTopic

_SHARED = ("/clock", "/diagnostics", "/tf", "/tf_static")
_IGNORED = ("/rosout", "/parameter_events")
_DEPTH = 5000  # Ten seconds at ten times real time. Keeping all instead would hold the publishers up.
_TRUSTED_NS = 5 * 10**9  # A message that seems older was latched long ago, or sent by a host whose clock is wrong.


@dataclass
class _Tap:
    topic: BagTopic
    subscription: Any
    logged_ns: int = 0


class Taps:
    def __init__(self, owner: Node, foreign: bool = True) -> None:
        """Without `foreign`, it leaves out the topics that myodrive does not know, such as a camera's."""
        self._foreign, self._commands = foreign, [*map(owner.resolve_topic_name, ("cmd_vel", "assist/commands"))]
        # No executor spins this node. Taking in batches is cheaper than a callback for each message,
        # and is the only way to the time of sending on Humble.
        self._node = Node(
            f"_{owner.get_name()}_taps",
            namespace=owner.get_namespace(),
            use_global_arguments=False,
            enable_rosout=False,
            start_parameter_services=False,
        )
        self._prefix = owner.get_namespace().rstrip("/") + "/"
        self._taps: dict[str, _Tap] = {}
        self._left_over: list[tuple[BagTopic, int, bytes]] = []
        self.unreadable: set[str] = set()  # Topics whose type is not installed.
        # These are subscribed before they are published, so that their first messages are heard.
        for known in vars(topics).values():
            if isinstance(known, topics.Topic):
                kind = f"{known.type.__module__.partition('.')[0]}/msg/{known.type.__name__}"
                latched = known.qos.durability == DurabilityPolicy.TRANSIENT_LOCAL
                self._subscribe(BagTopic(owner.resolve_topic_name(known.name), kind, latched=latched))

    def discover(self) -> None:
        """Follow new topics, and publishers that the present subscriptions do not match."""
        for name, _ in self._node.get_topic_names_and_types():
            nearby = name in _SHARED or (name.startswith(self._prefix) and "/_" not in name)
            ours = name in self._taps or (nearby if self._foreign else name in self._commands)
            if not ours or name in _IGNORED or name in self.unreadable:
                continue
            if not (offers := self._node.get_publishers_info_by_topic(name)):
                continue
            old, kinds = self._taps.get(name), [offer.topic_type for offer in offers]
            topic = BagTopic(
                name,
                old.topic.type if old and old.topic.type in kinds else kinds[0],
                reliable=all(offer.qos_profile.reliability == ReliabilityPolicy.RELIABLE for offer in offers),
                latched=all(offer.qos_profile.durability == DurabilityPolicy.TRANSIENT_LOCAL for offer in offers),
            )
            if old is None:
                self._subscribe(topic)
            elif (
                topic.type != old.topic.type or topic.reliable < old.topic.reliable or topic.latched < old.topic.latched
            ):
                self._left_over += self._take_from(old)
                self._node.destroy_subscription(self._taps.pop(name).subscription)
                self._subscribe(topic)

    def take(self) -> list[tuple[BagTopic, int, bytes]]:
        """Return what has arrived, in order, each with the time of its sending in nanoseconds."""
        taken, self._left_over = self._left_over, []
        for tap in self._taps.values():
            taken += self._take_from(tap)
        return sorted(taken, key=lambda message: message[1])

    def close(self) -> None:
        self._node.destroy_node()

    def _take_from(self, tap: _Tap) -> Iterator[tuple[BagTopic, int, bytes]]:
        with tap.subscription.handle:
            for _ in range(_DEPTH):
                if (taken := tap.subscription.handle.take_message(tap.subscription.msg_type, True)) is None:
                    return
                data, notes = taken
                # Topics overtake each other on the way. Only the time of sending puts a cue before its samples.
                sent_ns, received_ns = notes["source_timestamp"], notes["received_timestamp"] or time.time_ns()
                tap.logged_ns = max(tap.logged_ns, sent_ns if abs(received_ns - sent_ns) < _TRUSTED_NS else received_ns)
                yield tap.topic, tap.logged_ns, data

    def _subscribe(self, topic: BagTopic) -> None:
        qos = QoSProfile(
            depth=_DEPTH,
            reliability=ReliabilityPolicy.RELIABLE if topic.reliable else ReliabilityPolicy.BEST_EFFORT,
            durability=DurabilityPolicy.TRANSIENT_LOCAL if topic.latched else DurabilityPolicy.VOLATILE,
        )
        module, _, name = topic.type.replace("/", ".").rpartition(".")
        try:
            kind = getattr(importlib.import_module(module), name)
            subscription = self._node.create_subscription(kind, topic.name, lambda _: None, qos, raw=True)
        except (ImportError, AttributeError, ValueError, RuntimeError):
            self.unreadable.add(topic.name)
        else:
            self._taps[topic.name] = _Tap(topic, subscription)
