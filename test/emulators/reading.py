"""Reads an emulated sensor by hand, for the tests that go beyond the contract."""

import time
from contextlib import closing, contextmanager

import numpy as np

from support.sensors import sensor_for

_PATIENCE_S = 60


@contextmanager
def streaming(source, emulator, **parameters):
    """Yield the opened sensor and its SignalInfo."""
    with closing(sensor_for(source, **emulator.parameters | parameters)) as sensor:
        info = sensor.open()
        emulator.until_streaming()
        yield sensor, info


def until(condition, step):
    deadline_s = time.monotonic() + _PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline_s, "the samples never came"
        step()


def receive(sensor, rows):
    """Return at least so many samples, and how many were lost among them."""
    packets = []
    until(lambda: sum(len(packet.samples) for packet in packets) >= rows, lambda: packets.extend(sensor.read()))
    return np.concatenate([packet.samples for packet in packets]), sum(packet.lost_before for packet in packets)
