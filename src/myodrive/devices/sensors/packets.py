"""Cuts a batch of samples into packets wherever some were lost."""

from itertools import pairwise

import numpy as np

from myodrive.devices.sensors.sensor import Packet
from myodrive.signal.stream import Array


def cut_at_losses(samples: Array, lost_before: Array) -> list[Packet]:
    """`samples` is (samples, channels), and `lost_before` says how many are missing before each."""
    edges = sorted({0, *np.flatnonzero(lost_before).tolist(), len(samples)})
    return [Packet(samples[start:stop], int(lost_before[start])) for start, stop in pairwise(edges)]
