"""The contract that every source keeps."""

import numpy as np
import pytest

from myodrive.devices.sources import SourceParameters, open_player
from myodrive.devices.synthetic import synthetic_recording
from myodrive.errors import InputError
from myodrive.recordings.writing import write_recording


@pytest.fixture(scope="module", params=SourceParameters.declarations()["source"].choices)
def parameters(request, tmp_path_factory):
    path, recording = tmp_path_factory.mktemp("sources") / "rider.csv", synthetic_recording("armband", 0, 1, 1)
    write_recording(path, recording.info, [recording])
    return SourceParameters(source=request.param, recording=str(path))


def play(parameters, steps_per_s):
    """Return the time, samples and cue of every row of four seconds."""
    player, played = open_player(parameters), []
    for second, gesture in enumerate(["rest", "fist", "open", "fist"]):
        player.follow(gesture)
        for step in range(1, steps_per_s + 1):
            played += player.advance(second + step / steps_per_s)
    rows = [(b.time_of(i, 200), row.tolist(), cue) for b, cue in played for i, row in enumerate(b.samples)]
    return tuple(map(list, zip(*rows, strict=True)))


@pytest.mark.parametrize("steps_per_s", [7, 50, 333])
def test_the_pace_of_the_clock_changes_no_sample(parameters, steps_per_s):
    assert play(parameters, steps_per_s) == play(parameters, 1)


def test_every_sample_comes_once_and_none_before_its_time(parameters):
    np.testing.assert_allclose(play(parameters, 7)[0], np.arange(800) / 200)


def test_a_clock_that_stands_or_steps_back_gives_nothing(parameters):
    player = open_player(parameters)
    assert player.advance(0.5)
    assert player.advance(0.5) == player.advance(0.2) == []


def test_an_unknown_gesture_is_rest(parameters):
    player = open_player(parameters)
    player.follow("wave")
    assert [cue for _, cue in player.advance(0.5)] == ["rest"]


@pytest.mark.parametrize("source", ["playback", "stretches"])
def test_a_source_that_needs_a_file_asks_for_one(source):
    with pytest.raises(InputError, match="recording:=FILE"):
        open_player(SourceParameters(source=source))
