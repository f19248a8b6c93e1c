import signal

import numpy as np
import pytest

from myodrive.control.velocity import STILL
from support.needs import module

module("rclpy")
from myodrive.nodes import topics
from myodrive.nodes.messages import seconds, to_block

pytestmark = pytest.mark.ros


def test_a_paused_clock_stops_the_chair_and_leaves_it_parked(probe):
    probe.drive_forward()
    probe.nodes["simulator"].send_signal(signal.SIGSTOP)
    try:
        probe.until(lambda: probe.states[-1] == "stopped: clock_stalled" and probe.commands[-1] == STILL)
    finally:
        probe.nodes["simulator"].send_signal(signal.SIGCONT)
    stopped = len(probe.commands)
    probe.until(lambda: probe.states[-1] == "parked: clock_stalled")
    probe.until_more("cmd_vel", 25)
    assert set(probe.commands[stopped:]) == {STILL}


def test_a_clock_that_jumps_back_parks_the_chair_and_restarts_the_filters(probe):
    probe.listen(topics.EMG_FILTERED, topics.GESTURE)
    probe.drive_forward(real_time_factor=3)
    probe.until(lambda: seconds(probe.heard["odom"][-1].header.stamp) > 6)
    usual = np.abs(np.concatenate([to_block(image, 8).samples for image in probe.heard["emg/filtered"]])).max()
    probe.nodes["simulator"].kill()
    probe.restart("simulator")
    probe.until(lambda: seconds(probe.heard["emg/filtered"][-1].header.stamp) < 5)
    probe.heard["emg/filtered"].clear()
    probe.until_more("emg/filtered", 50)
    probe.until(lambda: probe.states[-1].startswith("parked") and probe.heard["gesture"][-1].data == "fist")
    assert set(probe.commands[-25:]) == {STILL}
    assert (
        np.abs(np.concatenate([to_block(image, 8).samples for image in probe.heard["emg/filtered"]])).max() < 2 * usual
    )


def test_the_clock_ticks_slowly_enough_for_python_nodes(probe):
    probe.listen(topics.CLOCK, topics.JOINT_STATES)
    probe.start("sim")
    probe.until_more("/clock", 30)
    for stamps in ([m.clock for m in probe.heard["/clock"]], [m.header.stamp for m in probe.heard["joint_states"]]):
        assert np.diff([seconds(stamp) for stamp in stamps]).min() == pytest.approx(0.02)
