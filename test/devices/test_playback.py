from dataclasses import replace

import numpy as np
import pytest

from myodrive.devices.playback import Playback
from myodrive.recordings.opened import OpenedRecording, Warnings
from support.recordings import troubled_recording


def playback(recording):
    return Playback(OpenedRecording(recording.info, iter([recording]), Warnings()))


@pytest.mark.parametrize("step_s", [0.003, 0.02, 0.77, 6])
def test_gaps_nan_and_cues_are_played_as_recorded_from_time_zero(step_s):
    recording = troubled_recording()
    recording.labels[300:500] = "fist"
    player = playback(replace(recording, times=recording.times + 40))
    played = [pair for now_s in np.arange(0, 6 + step_s, step_s) for pair in player.advance(now_s)]
    times = [block.time_of(row, 200) for block, _ in played for row in range(len(block.samples))]
    np.testing.assert_allclose(times, recording.times, atol=1e-6)
    np.testing.assert_array_equal(np.concatenate([b.samples for b, _ in played]), recording.samples.astype("f4"))
    assert [cue for block, cue in played for _ in block.samples] == recording.labels.tolist()


def test_playback_finishes_with_its_last_sample():
    player = playback(troubled_recording())
    player.advance(5.595)
    assert not player.finished
    player.advance(5.6)
    assert player.finished
