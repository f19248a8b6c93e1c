import numpy as np

from myodrive.signal.counter import PacketCounter


def test_skipped_counts_are_lost_samples_across_a_wrap_and_across_blocks():
    counter = PacketCounter(256)
    lost = [counter.lost_before(np.array(counts)).tolist() for counts in ([253, 254, 1], [], [4, 4, 5])]
    assert lost == [[0, 0, 2], [], [2, 0, 0]]


def test_a_counter_may_count_in_twos():
    assert PacketCounter(256, step=2).lost_before(np.array([252, 254, 0, 4])).tolist() == [0, 0, 0, 1]
