import os
from xml.etree import ElementTree

from myodrive.graph.discovery import discovery_environment


def test_humbles_cyclone_gets_room_for_a_whole_graph_and_the_users_settings_come_last(monkeypatch):
    monkeypatch.setattr(os, "environ", {"ROS_DISTRO": "humble", "CYCLONEDDS_URI": "file:///robot.xml"})
    for _ in ("the launcher", "each node"):
        os.environ.update(discovery_environment("localhost"))
    ours, theirs = os.environ["CYCLONEDDS_URI"].split(",")
    assert ElementTree.fromstring(ours).findtext("Domain/Discovery/MaxAutoParticipantIndex") == "32"
    assert theirs == "file:///robot.xml"
