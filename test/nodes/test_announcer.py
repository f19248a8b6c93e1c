import signal

import pytest

from support.needs import module
from support.sound import card

module("rclpy")
from myodrive.nodes.plumbing import topics

pytestmark = pytest.mark.ros
CRUISE = {"cruise": True, "stop_button": True, "rider_has_button": True}


def test_a_drive_is_heard_and_a_frozen_announcer_holds_no_command_up(probe, monkeypatch):
    heard = card(monkeypatch)
    probe.listen(topics.STATE, topics.ANNOUNCEMENT, topics.CRUISING, topics.ODOM)
    probe.start("sim", course="corridor", sound=True, speed_mode="indoors", faster_sequence="none", **CRUISE)

    def words():
        return [message.data for message in probe.heard["announcement"]]

    probe.until(lambda: "Cruising." in words())
    assert {"1.", "2.", "3.", "Awake. Indoors."} <= set(words())
    probe.until(lambda: heard().any())
    probe.nodes["announcer"].send_signal(signal.SIGSTOP)
    start_m, states = probe.heard["odom"][-1].pose.pose.position.x, len(probe.states)
    probe.until(lambda: probe.heard["odom"][-1].pose.pose.position.x > start_m + 1.5)
    probe.nodes["announcer"].send_signal(signal.SIGCONT)
    assert len(probe.states) == states
    assert probe.heard["cruising"][-1].data
