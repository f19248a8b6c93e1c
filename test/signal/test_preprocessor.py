import numpy as np
import pytest

from myodrive.signal.quality import FaultKind
from myodrive.signal.stream import Block
from support.recordings import in_blocks, synthetic_profile, troubled_recording


def preprocess(blocks):
    preprocessor = synthetic_profile().preprocessor()
    results = [preprocessor.process(block) for block in blocks]
    return np.concatenate([block.samples for block, _ in results]), [fault for _, found in results for fault in found]


def noise(rows, offset=0):
    return offset + np.random.default_rng(0).standard_normal((rows, 8))


@pytest.mark.parametrize("rows", [1, 7, 50])
def test_block_size_changes_neither_samples_nor_faults(rows):
    samples, faults = preprocess(in_blocks(troubled_recording(), rows))
    whole_samples, whole_faults = preprocess(in_blocks(troubled_recording(), 10_000))
    assert {fault.kind for fault in faults} == {FaultKind.GAP, FaultKind.NOT_A_NUMBER, FaultKind.STUCK}
    assert faults == whole_faults
    np.testing.assert_array_equal(samples, whole_samples)


def test_an_offset_that_moved_during_a_gap_does_not_ring():
    samples, faults = preprocess([Block(0, noise(200)), Block(2, noise(200, offset=5000))])
    assert [(fault.time_s, fault.kind) for fault in faults] == [(2, FaultKind.GAP)]
    assert np.abs(samples).max() < 10


def test_a_lost_packet_is_bridged():
    assert preprocess([Block(0, noise(200)), Block(1.02, noise(200))])[1] == []


def test_time_that_steps_backwards_is_a_gap():
    assert [fault.kind for fault in preprocess([Block(0, noise(200)), Block(0.99, noise(200))])[1]] == [FaultKind.GAP]


def test_a_flat_electrode_leaves_as_nan_and_is_named():
    raw = noise(200)
    raw[100:, 2] = 0
    samples, faults = preprocess([Block(0, raw)])
    assert str(faults[0]) == "signal_stuck: emg3 is flat or pinned; check the electrode, its lead and the gain"
    assert np.flatnonzero(np.isnan(samples[-1])).tolist() == [2]


def test_an_empty_block_changes_nothing():
    first, second = Block(0, noise(50)), Block(0.25, noise(50))
    samples, faults = preprocess([first, Block(9, noise(0)), second])
    assert faults == []
    np.testing.assert_array_equal(samples, preprocess([first, second])[0])
