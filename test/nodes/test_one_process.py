import signal
from pathlib import Path

import pytest

from myodrive.safety.chair.velocity import STILL
from myodrive.tasks.settings import CORE_NODES
from support.needs import module

module("rclpy")
from rcl_interfaces.srv import GetParameters

from myodrive.nodes.plumbing import topics

pytestmark = pytest.mark.ros


def test_five_nodes_in_one_process_keep_their_parameters_drive_and_end_with_a_command_of_zero(probe):
    probe.listen(topics.command_topic(True), topics.STATE, topics.EMG_FILTERED, topics.INTENT, namespace="chair/")
    speeds = ("motion_mapper.max_speed_mps:=0.7", "safety_supervisor.max_speed_mps:=0.45")
    process = probe.command(
        "run", "sim", "one_process:=true", "namespace:=chair", "real_time_factor:=4", "course:=corridor", *speeds
    )
    asked = GetParameters.Request(names=["max_speed_mps"])
    for node, speed_mps in (("motion_mapper", 0.7), ("safety_supervisor", 0.45)):
        assert probe.ask(f"chair/{node}/get_parameters", GetParameters, asked).values[0].double_value == speed_mps
    probe.until(lambda: all(probe.heard.values()) and {*CORE_NODES} <= {*probe.node.get_node_names()})

    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    programs = {word for pid in children for word in Path(f"/proc/{pid}/cmdline").read_text().split("\0")}
    assert programs & {*CORE_NODES} == {"emg_driver"}

    probe.until(lambda: probe.commands[-1].linear > 0.3)
    process.send_signal(signal.SIGINT)
    assert probe.until_ended(process) == 0
    probe.until(lambda: probe.states[-1] == "stopped: shutdown" and probe.commands[-1] == STILL)
    assert "Traceback" not in probe.output()
