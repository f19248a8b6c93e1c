import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.signal.windows import SlidingWindows


@settings(derandomize=True, deadline=None, database=None)
@given(length=st.integers(1, 12), hop=st.integers(1, 12), sizes=st.lists(st.integers(0, 20), max_size=10))
def test_each_window_is_the_newest_samples_however_the_blocks_are_cut(length, hop, sizes):
    samples = np.arange(2.0 * sum(sizes)).reshape(-1, 2)
    padded = np.vstack([np.full((length - 1, 2), np.nan), samples])
    sliding, start, seen = SlidingWindows(length, hop, 2), 0, []
    for size in sizes:
        windows, ends = sliding.push(samples[start : start + size])
        for window, end in zip(windows, start + ends, strict=True):
            np.testing.assert_array_equal(window.T, padded[end : end + length])
            seen.append(end)
        start += size
    assert seen == list(range(hop - 1, len(samples), hop))


def test_no_window_reaches_back_across_a_restart():
    sliding = SlidingWindows(4, 2, 1)
    sliding.push(np.zeros((7, 1)))
    sliding.restart()
    windows, _ = sliding.push(np.ones((4, 1)))
    np.testing.assert_array_equal(windows[:, 0], [[np.nan, np.nan, 1, 1], [1, 1, 1, 1]])
