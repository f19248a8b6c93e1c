"""A config's source of signal, read directly, with no ROS."""

import time
from collections.abc import Mapping
from typing import Protocol

from myodrive.devices.player import MusclePlayer
from myodrive.devices.sensors.catalogue import SENSORS
from myodrive.devices.sensors.link import SensorLink
from myodrive.devices.sensors.sensor import DeviceError, Motion
from myodrive.devices.sources import SourceParameters, open_player
from myodrive.errors import InputError
from myodrive.parameters import Value
from myodrive.signal.stream import Block, SignalInfo

_STEP_S = 0.02


class Feed(Protocol):
    info: SignalInfo
    gestures: tuple[str, ...]  # All that it can make, or none where a person makes them.

    @property
    def problem(self) -> str: ...

    def read(self, gesture: str) -> list[Block]:
        """Return the samples that have come, after a short wait."""

    def close(self) -> None: ...


def open_feed(values: Mapping[str, Value], paced: bool) -> Feed:
    """`values` are emg_driver's. Unless `paced`, a source that nobody wears runs as fast as it can."""
    parameters = SourceParameters.pick(values)
    if parameters.source in SENSORS:
        return _SensorFeed(parameters.source, values)
    player = open_player(parameters)
    if not isinstance(player, MusclePlayer):
        raise InputError("a recording that is played back cannot follow cues; use a sensor, or source:=synthetic")
    return _PlayerFeed(player, paced)


class _PlayerFeed:
    problem = ""

    def __init__(self, player: MusclePlayer, paced: bool) -> None:
        self.info, self.gestures, self._player, self._paced = player.info, player.gestures, player, paced
        self._steps, self._began_s = 0, time.monotonic()

    def read(self, gesture: str) -> list[Block]:
        self._steps += 1
        if self._paced:
            time.sleep(max(self._began_s + self._steps * _STEP_S - time.monotonic(), 0))
        self._player.follow(gesture)
        return [block for block, _ in self._player.advance(self._steps * _STEP_S)]

    def close(self) -> None:
        """A player holds no device."""


class _SensorFeed:
    """A sensor that is absent at the start is an error. One that is lost later is waited for."""

    gestures: tuple[str, ...] = ()

    def __init__(self, source: str, values: Mapping[str, Value]) -> None:
        group, sensor = SENSORS[source]
        parameters = group.pick(values)
        self._sensor = sensor(parameters)
        self._link = SensorLink(self._sensor, parameters.channels, self)
        self._blocks: list[Block] = []
        self._infos: list[SignalInfo] = []
        try:
            self._wait_s = self._link.step()
            if not self._infos:
                raise DeviceError(self.problem)
        except BaseException:
            self.close()
            raise
        self.info = self._infos[0]

    @property
    def problem(self) -> str:
        return self._link.status.problem

    def read(self, gesture: str) -> list[Block]:
        time.sleep(self._wait_s)
        self._wait_s = self._link.step()
        if self._infos[-1] != self.info:
            raise DeviceError(f"the sensor had {self.info}, and came back with {self._infos[-1]}; record again")
        blocks, self._blocks = self._blocks, []
        return blocks

    def close(self) -> None:
        self._sensor.close()

    def connected(self, info: SignalInfo) -> None:
        self._infos.append(info)

    def samples(self, block: Block) -> None:
        self._blocks.append(block)

    def motion(self, stamp_s: float, motion: Motion) -> None:
        """A recording has no place for it."""

    def trouble(self, message: str) -> None:
        """It is shown from `problem`, for as long as it lasts."""
