"""What a calibration for any task asks of its recordings."""

from collections.abc import Sequence

import numpy as np

from myodrive.decoding.sensor import same_signal
from myodrive.errors import CalibrationRefusedError, InputError
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array, SignalInfo


def common_signal(recordings: Sequence[Recording]) -> SignalInfo:
    first = recordings[0]
    for other in recordings[1:]:
        if not same_signal(first.info, other.info):
            raise InputError(f"'{first.name}' has {first.info}, but '{other.name}' has {other.info}; use one sensor")
    return first.info


def check_channels(samples: Array, info: SignalInfo) -> None:
    alive = np.fmax.reduce(samples, axis=0) > np.fmin.reduce(samples, axis=0)
    if np.count_nonzero(~alive) > (len(alive) // 10 if info.grid else 0):
        dead = ", ".join(name for name, ok in zip(info.channels, alive, strict=True) if not ok)
        raise CalibrationRefusedError(
            f"no signal on {dead}; check those electrodes, isolate the sensor from the mains, and record again"
        )
