import errno
import os

import numpy as np
import pytest

from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.errors import InputError, MyodriveError
from myodrive.fitting.protocols import make_protocol
from myodrive.fitting.take import Take
from myodrive.signal.stream import Block
from support.recordings import in_blocks, perform, unlabelled
from support.takes import Fitted

ROUND = [(name, 2 if name == "rest" else 3) for name in ("rest", "fist", "rest", "open")]


def two_gestures():
    return Fitted(gestures=["fist", "open"])


def test_a_take_is_the_same_however_its_signal_is_cut():
    muscles = SyntheticMuscles("two_muscles", 1)
    samples = perform(muscles, ("rest", 8), ("shrug_left", 3), ("rest", 8), ("shrug_left", 9))
    signal, outcomes = unlabelled(muscles.info, samples, [slice(900, 905), slice(5000, 5400)]), []
    for rows in (7, 250, 10**6):
        take = Take(make_protocol("force", muscles.info, ["shrug_left"]), muscles.info)
        parts = [part for block in in_blocks(signal, rows) for part in take.feed(block)]
        columns = [np.concatenate([getattr(part, name) for part in parts]).tolist() for name in ("times", "labels")]
        outcomes.append((columns, take.status(), take.discarded))
    assert outcomes[0] == outcomes[1] == outcomes[2]
    assert outcomes[0][1]["level"] > 0
    assert len(outcomes[0][2]) == 1


def test_the_status_counts_down_in_sample_time():
    fitted = two_gestures()
    assert fitted.sitting.status()["state"] == "waiting"
    status = fitted.follow(5.5).sitting.status()
    assert (status["cue"]["words"], status["next"]["label"], status["left_s"]) == ("Make a fist", "rest", 2.5)
    assert (status["remaining_s"], status["progress"]) == (57.5, pytest.approx(5.5 / 63, abs=1e-3))
    status = fitted.follow().sitting.status()
    assert (status["state"], status["cue"], status["progress"]) == ("finished", None, 1)
    assert fitted.stretches() == [("", 3), *ROUND * 6]


def test_the_file_holds_every_sample_so_far_without_being_closed():
    fitted = two_gestures()
    assert not fitted.path.exists()
    assert fitted.follow(0.1).stretches() == [("", 0.1)]
    saved = fitted.follow(5.9).saved()
    expected = perform(SyntheticMuscles("armband", 3), ("rest", 5), ("fist", 1))
    assert saved.info == fitted.info
    np.testing.assert_allclose(saved.samples, expected, rtol=1e-6)


@pytest.mark.parametrize("closed", [False, True])
def test_a_redone_repetition_keeps_its_samples_and_loses_its_labels(closed):
    fitted = two_gestures().follow(14)
    before = fitted.saved()
    fitted.sitting.redo()  # In the rest before the third, so it is the second that is meant.
    fitted.follow(13)
    if closed:
        fitted.sitting.close()
        assert b" \n" not in fitted.path.read_bytes()
    assert fitted.stretches() == [("", 3), *ROUND[:2], ("", 9), *ROUND[2:], *ROUND[:2]]
    np.testing.assert_array_equal(fitted.saved().samples[: len(before.times)], before.samples)


def test_there_is_nothing_to_redo_before_the_first_gesture_or_after_closing():
    fitted = two_gestures().follow(4)
    assert not fitted.sitting.status()["can_redo"]
    with pytest.raises(InputError, match="no such repetition"):
        fitted.sitting.redo()
    fitted.follow(2).sitting.close()
    with pytest.raises(InputError, match="closed"):
        fitted.sitting.redo()


def test_a_pause_is_a_gap_and_the_interrupted_repetition_begins_again():
    fitted = two_gestures().follow(6)
    fitted.sitting.pause()
    assert (fitted.follow(20).sitting.status()["state"], fitted.sitting.gesture) == ("paused", "rest")
    fitted.sitting.resume()
    assert fitted.follow(8).stretches() == [("", 9), *ROUND[:2]]
    assert np.diff(fitted.saved().times).max() == pytest.approx(20, abs=0.01)


def test_a_pause_in_a_break_costs_no_repetition():
    fitted = Fitted("face").follow(20)
    fitted.sitting.pause()
    fitted.sitting.resume()
    assert fitted.follow(4).stretches() == [("", 3), ("rest", 15), ("", 5), ("fist", 1)]


@pytest.mark.parametrize(("jump_s", "kept"), [(0.3, True), (5, False), (-100, False), (1e9, False), (np.nan, False)])
def test_a_short_gap_is_bridged_and_a_long_one_repeats_the_repetition(jump_s, kept):
    fitted = two_gestures().follow(6)
    fitted.now_s += jump_s
    fitted.follow(0.1)
    assert bool(fitted.sitting.status()["notice"]) != kept
    fitted.now_s = np.nan_to_num(fitted.now_s)
    assert fitted.follow().stretches() == [("", 3 if kept else 9), *ROUND * 6]
    assert (np.diff(fitted.saved().times) > 0).all()


@pytest.mark.parametrize("room", [50, 130_000])
def test_a_full_disk_pauses_the_take_with_a_file_that_opens_and_it_can_go_on(monkeypatch, room):
    def pwrite(descriptor, data, offset, write=os.pwrite):
        if offset >= room:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(descriptor, data[: room - offset], offset)

    fitted = two_gestures()
    with monkeypatch.context() as patch:
        patch.setattr(os, "pwrite", pwrite)
        with pytest.raises(MyodriveError, match="No space left on device; free some space"):
            fitted.follow()
        assert fitted.follow(1).sitting.status()["state"] == "paused"
    if room > 1000:
        assert [label for label, _ in fitted.stretches()] == [""]
        assert fitted.path.read_bytes().endswith(b"\n")
    else:
        assert not fitted.path.exists()
    fitted.sitting.resume()
    assert fitted.follow().stretches()[1:] == ROUND * 6


def test_a_signal_with_other_channels_is_refused():
    with pytest.raises(InputError, match="no longer"):
        two_gestures().sitting.feed(Block(0, np.zeros((5, 3))))


class Tracker:
    """Noise on an offset and hum, whose size is the effort."""

    def __init__(self):
        self.info, self.effort = SyntheticMuscles("two_muscles", 1).info, 1.0
        self._random, self._rows = np.random.default_rng(0), 0

    def emit(self, gesture, rows):
        self._rows += rows
        hum = 100 * np.sin(2 * np.pi * 60 * np.arange(self._rows - rows, self._rows) / self.info.rate)
        size = 5 + 200 * self.effort * (gesture != "rest")
        return 3000 + hum[:, None] + self._random.normal(0, size, (rows, 2))


@pytest.mark.parametrize("effort", [0.3, 0.6])
def test_force_tracking_shows_the_effort_as_a_share_of_the_measured_maximum(effort):
    fitted = Fitted("force", Tracker(), gestures=["shrug_left"])
    assert fitted.follow(9).sitting.status()["level"] is None
    fitted.follow(10).muscles.effort = effort
    status = fitted.follow(3).sitting.status()
    assert (status["cue"]["target"], status["level"]) == (0.3, pytest.approx(effort, rel=0.15))


def test_a_maximum_that_is_no_more_than_rest_is_pointed_out():
    fitted = Fitted("force", Tracker(), gestures=["shrug_left"])
    fitted.muscles.effort = 0
    assert "hardly above rest" in fitted.follow(12).sitting.status()["notice"]
