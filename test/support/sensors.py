"""Runs a sensor's real driver and link against an emulator, on a clock that the test moves."""

import threading
import time

import numpy as np

from myodrive.devices.sensors.catalogue import SENSORS
from myodrive.devices.sensors.link import SensorLink

GIVE_UP_S = 60  # Only a failing test waits this long.


def until(condition):
    deadline_s = time.monotonic() + GIVE_UP_S
    while not (met := condition()):
        assert time.monotonic() < deadline_s, "gave up waiting"
        time.sleep(0.002)
    return met


def sensor_for(source, **values):
    group, sensor = SENSORS[source]
    return sensor(group(**values))


class Heard:
    """A link's listener and its clock."""

    def __init__(self):
        self.infos, self.blocks, self.motions, self.troubles = [], [], [], []
        self.connected, self.samples, self.trouble = self.infos.append, self.blocks.append, self.troubles.append
        self.now_s, self.date_s = 0.0, 1000.0

    def motion(self, stamp_s, motion):
        self.motions.append(motion)

    def link_to(self, sensor, channels=()):
        return SensorLink(sensor, channels, self, lambda: self.now_s, lambda: self.date_s + self.now_s)

    def rows(self, since_block=0):
        return np.concatenate([block.samples for block in self.blocks[since_block:]])

    def times(self):
        rate = self.infos[0].rate
        return np.concatenate([block.start_s + np.arange(len(block.samples)) / rate for block in self.blocks])


class Running(Heard):
    """The link on a thread, as the node runs it. Its clock stands still, so a slow machine is no silence."""

    def __init__(self, source, **values):
        super().__init__()
        self.link = self.link_to(sensor_for(source, **values), SENSORS[source][0](**values).channels)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self.link.run, args=(self._stop,), daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        self._thread.join(GIVE_UP_S)
        assert not self._thread.is_alive()

    def until(self, condition):
        try:
            until(lambda: condition() or not self._thread.is_alive())
        finally:
            assert condition(), self.link.status

    def until_rows(self, count):
        self.until(lambda: self.link.status.samples >= count)
        return self.rows()

    def until_disconnected(self):
        """Let time pass, for a sensor whose loss shows only as silence."""

        def noticed():
            self.now_s += 0.1
            return self.link.status.state == "disconnected"

        self.until(noticed)
