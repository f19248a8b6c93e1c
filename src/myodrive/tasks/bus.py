"""Carries messages between wirings in one process and on given time, as ROS would. A fault can interfere."""

from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from myodrive.tasks.wiring import Wiring

# Takes the time and a message, and returns what arrives instead, each with its delay.
Tamper = Callable[[float, Any], list[tuple[float, Any]]]
LATCHED = (
    *("emg/info", "intent/info", "intent/unfamiliar", "emg/unproven", "state", "caution", "direction"),
    *("speed_mode", "cruising", "sequence_step", "refit"),
)
NEWEST_ONLY = (
    *("cmd_vel_request", "assist/request", "elbow/request", "hand/request", "attendant/joy"),
    *("cmd_vel", "assist/commands", "elbow/commands", "hand/joint_states"),
)
W = TypeVar("W", bound=Wiring)


class Seat:
    """A wiring's port on the bus, with a clock of its own."""

    def __init__(self, bus: "Bus") -> None:
        self._bus, self.clock_offset_s = bus, 0.0

    def now_s(self) -> float:
        return round(self._bus.now_s + self.clock_offset_s, 6)

    stamp_s = now_s

    def comparable(self, stamp_s: float) -> float:
        return stamp_s

    def send(self, topic: str, value: Any) -> None:
        self._bus.publish(topic, value)

    def warn(self, words: str) -> None:
        self._bus.warnings.append(words)


class Bus:
    def __init__(self) -> None:
        self.now_s = 0.0
        self.wirings: dict[str, Wiring] = {}
        self.seats: dict[str, Seat] = {}
        self.tampers: dict[str, Tamper] = {}
        self.last: dict[str, Any] = {}  # What each topic last delivered.
        self.warnings: deque[str] = deque(maxlen=20)
        self._listeners: dict[str, dict[str, Callable[[Any], None]]] = {}
        self._frozen: dict[str, list[tuple[str, Any]]] = {}
        self._ready: deque[tuple[str, Any]] = deque()
        self._delayed: list[tuple[float, str, Any]] = []

    def start(self, name: str, kind: Callable[..., W], *arguments: Any) -> W:
        """Start a wiring afresh, in the place of any that ran."""
        for listeners in self._listeners.values():
            listeners.pop(name, None)
        self.seats[name] = Seat(self)
        wiring = self.wirings[name] = kind(self.seats[name], *arguments)
        wiring.start()
        for topic, hear in wiring.hears().items():
            self._listeners.setdefault(topic, {})[name] = hear
            if topic in LATCHED and topic in self.last:
                hear(self.last[topic])
        return wiring

    def kill(self, name: str) -> None:
        self.start(name, Wiring)

    def freeze(self, name: str) -> None:
        self._frozen.setdefault(name, [])

    def thaw(self, name: str) -> None:
        backlog = self._frozen.pop(name, [])
        newest = {topic: index for index, (topic, _) in enumerate(backlog)}
        for index, (topic, message) in enumerate(backlog):
            if (hear := self._listeners[topic].get(name)) and (topic not in NEWEST_ONLY or index == newest[topic]):
                hear(message)

    def publish(self, topic: str, message: Any) -> None:
        if not (tamper := self.tampers.get(topic)):
            self._ready.append((topic, message))
            return
        for delay_s, arriving in tamper(self.now_s, message):
            if delay_s:
                self._delayed.append((self.now_s + delay_s, topic, arriving))
            else:
                self._ready.append((topic, arriving))

    def advance(self, now_s: float) -> None:
        """Deliver what is due, and give each wiring a tick."""
        self.now_s = now_s
        self._ready.extend((topic, message) for due_s, topic, message in self._delayed if due_s <= now_s)
        self._delayed = [entry for entry in self._delayed if entry[0] > now_s]
        for name, wiring in self.wirings.items():
            self.deliver()
            if wiring.timed and name not in self._frozen:
                wiring.tick()
        self.deliver()

    def deliver(self) -> None:
        while self._ready:
            topic, message = self._ready.popleft()
            self.last[topic] = message
            for name, hear in self._listeners.get(topic, {}).items():
                if name in self._frozen:
                    self._frozen[name].append((topic, message))
                else:
                    hear(message)
