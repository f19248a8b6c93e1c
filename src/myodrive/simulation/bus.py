"""Carries messages between stages, as ROS would, and lets a fault interfere."""

import math
from collections import deque
from collections.abc import Callable
from typing import Any

from myodrive.simulation.simulator import STEP_S

# Takes the time and a message, and returns what arrives instead, each with its delay.
Tamper = Callable[[float, Any], list[tuple[float, Any]]]
_NEWEST_ONLY = ("cmd_vel_request", "cmd_vel", "assist/request", "assist/commands", "elbow/request", "elbow/commands")


class Stage:
    """A node. It hears a topic with the method that `hears` names."""

    hears: tuple[tuple[str, str], ...] = ()

    def __init__(self, bus: "Bus") -> None:
        self.bus = bus
        self.clock_offset_s = 0.0

    @property
    def now_s(self) -> float:
        return round(self.bus.now_s + self.clock_offset_s, 6)

    def tick(self) -> None:
        """Most stages only answer."""


class AnsweringStage(Stage):
    """Steps when a request comes, and by its own clock when none does, as the supervisor's node does."""

    _stepped_s = -math.inf

    def step(self) -> None:
        raise NotImplementedError

    def tick(self) -> None:
        if not 0 <= self.now_s - self._stepped_s < 1.5 * STEP_S:
            self.answer()

    def answer(self) -> None:
        if self.now_s != self._stepped_s:
            self._stepped_s = self.now_s
            self.step()


class Bus:
    def __init__(self) -> None:
        self.now_s = 0.0
        self.stages: dict[str, Stage] = {}
        self.tampers: dict[str, Tamper] = {}
        self._frozen: dict[str, list[tuple[str, Any]]] = {}
        self._ready: deque[tuple[str, Any]] = deque()
        self._delayed: list[tuple[float, str, Any]] = []

    def publish(self, topic: str, message: Any) -> None:
        tamper = self.tampers.get(topic)
        for delay_s, arriving in tamper(self.now_s, message) if tamper else [(0.0, message)]:
            if delay_s:
                self._delayed.append((self.now_s + delay_s, topic, arriving))
            else:
                self._ready.append((topic, arriving))

    def freeze(self, name: str) -> None:
        self._frozen[name] = []

    def thaw(self, name: str) -> None:
        backlog = self._frozen.pop(name)
        newest = {topic: index for index, (topic, _) in enumerate(backlog)}
        for index, (topic, message) in enumerate(backlog):
            if topic not in _NEWEST_ONLY or index == newest[topic]:
                self._hand(name, topic, message)

    def advance(self, now_s: float) -> None:
        self.now_s = now_s
        self._ready.extend((topic, message) for due_s, topic, message in self._delayed if due_s <= now_s)
        self._delayed = [entry for entry in self._delayed if entry[0] > now_s]
        for name, stage in self.stages.items():
            if name not in self._frozen:
                stage.tick()
            while self._ready:
                topic, message = self._ready.popleft()
                for listener in self.stages:
                    self._hand(listener, topic, message)

    def _hand(self, name: str, topic: str, message: Any) -> None:
        stage = self.stages[name]
        for heard, method in stage.hears:
            if heard == topic and name in self._frozen:
                self._frozen[name].append((topic, message))
            elif heard == topic:
                getattr(stage, method)(message)
