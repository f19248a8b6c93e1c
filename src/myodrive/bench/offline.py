"""The measurements that need no ROS. Commands are timed whole, as a user waits for them."""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from myodrive.bench.signals import Rider
from myodrive.decoding.gesture.decoder import GestureClassifier
from myodrive.decoding.gesture.judge import Judge
from myodrive.decoding.gesture.smoothing import DecisionParameters
from myodrive.decoding.gesture.verifier import Verifier, with_recent_amplitudes
from myodrive.devices.synthetic import synthetic_recording
from myodrive.errors import MyodriveError
from myodrive.recordings.writing import write_recording
from myodrive.signal.windows import SlidingWindows

CALIBRATION_S, DECODED_S = 140.0, 600.0
_HOLDS_A_REPETITION = 8
_WINDOWS = 2000


def saved_signal(path: Path, duration_s: float, repetitions: int) -> Path:
    recording = synthetic_recording("armband", 3, repetitions, duration_s / repetitions / _HOLDS_A_REPETITION)
    write_recording(path, recording.info, [recording])
    return path


def help_time() -> dict[str, float]:
    wall_s, cpu_s = sorted(_timed("--help") for _ in range(3))[1]
    return {"help_s": wall_s, "help_cpu_s": cpu_s}


def calibration_time(folder: Path) -> dict[str, float]:
    recording = saved_signal(folder / "calibration.csv", CALIBRATION_S, repetitions=5)
    wall_s, cpu_s = _timed("calibrate", recording, "--out", folder / "timed.profile")
    return {"calibrate_s": wall_s, "calibrate_cpu_s": cpu_s}


def decode_speed(rider: Rider, recording: Path) -> dict[str, float]:
    table = recording.with_name("decoded.csv")
    wall_s, cpu_s = _timed("decode", recording, "--profile", rider.profile_path, "--out", table)
    return {"decode_times_real_time": DECODED_S / wall_s, "decode_cpu_times_real_time": DECODED_S / cpu_s}


def window_time(rider: Rider) -> dict[str, float]:
    """Time windows one at a time, as they come when driving: features and prediction, then the whole stage."""
    profile, parameters = rider.profile, DecisionParameters()
    preprocessor, classifier = profile.preprocessor(), GestureClassifier(profile, parameters)
    sliding = SlidingWindows(profile.window, profile.hop, len(profile.info.channels))
    model = profile.discriminant
    judge = Judge(model, len(profile.classes), rider.block_s, parameters.adapt, Verifier(profile.classes))
    blocks = [preprocessor.process(block)[0] for block in islice(rider.blocks(), _WINDOWS)]
    windows = [window for block in blocks if np.isfinite(window := sliding.push(block.samples)[0]).all()]
    return {
        "window_us": _median_us(
            lambda window: judge.weigh(with_recent_amplitudes(model.describe(window), window, model.floor)), windows
        ),
        "decision_us": _median_us(classifier.process, blocks),
    }


def _median_us(work: Callable[[Any], object], inputs: Sequence[Any]) -> float:
    times_s = []
    for each in inputs:
        began_s = time.perf_counter()
        work(each)
        times_s.append(time.perf_counter() - began_s)
    return statistics.median(times_s) * 1e6


def _timed(*words: str | Path) -> tuple[float, float]:
    """Return the command's time by the clock, and on the processor."""

    def children_s() -> float:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return used.ru_utime + used.ru_stime

    began_s, used_s = time.monotonic(), children_s()
    done = subprocess.run([sys.executable, "-m", "myodrive", *words], capture_output=True, text=True, check=False)
    if done.returncode:
        raise MyodriveError(f"the bench's run of {words[0]} failed: {done.stderr.strip()}")
    return time.monotonic() - began_s, children_s() - used_s
