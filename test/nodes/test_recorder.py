import csv
import resource
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from mcap.reader import make_reader
from rosbags.highlevel import AnyReader

from myodrive.errors import InputError
from myodrive.processes import end_children
from myodrive.recordings.bag.messages import read_messages
from myodrive.recordings.reading import read_recording
from myodrive.tasks.settings import CORE_NODES
from support.command import myodrive, saved_profile, saved_sitting
from support.needs import module

module("rclpy")
from geometry_msgs.msg import Twist
from sensor_msgs.msg import Imu

from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.messages import seconds
from myodrive.tasks.wiring import ERROR

pytestmark = pytest.mark.ros
ALL_BUT_THE_RECORDER = "emg_driver,preprocessor,gesture_classifier,motion_mapper,safety_supervisor"
OF_A_DRIVE = (
    *("emg/info", "emg/raw", "emg/filtered", "emg/fault", "cue"),
    *("intent", "intent/info", "intent/unfamiliar", "gesture", "direction", "cmd_vel_request", "cmd_vel", "state"),
    *("odom", "scan", "imu", "joint_states", "contact", "course", "rider/gesture", "rider/clock"),
)


def decoded(bag, profile, *words):
    assert myodrive("decode", bag, "--profile", profile, "--out", "decoded.csv", *words).code == 0
    with open("decoded.csv") as file:
        return list(csv.DictReader(file))


FIXED = "adapt:=false"  # The refit on waking begins when `state` arrives, which a bag cannot repeat to the window.


def recorded(bag, name):
    try:
        return [message for *_, message in read_messages(bag, [name])]
    except InputError:  # Nothing has been flushed yet.
        return []


def test_a_fast_drives_bag_is_whole_and_decodes_to_the_live_gestures(probe):
    Path("short.yaml").write_text("time_limit_s: 30\nroute: [{to: [1, 0]}]")
    profile = saved_profile()
    probe.listen(topics.GESTURE, topics.INTENT, topics.EMG_RAW, topics.ODOM, namespace="lab/")
    flags = ("--course", "short.yaml", "--profile", profile, "--record", "bag")
    waits = f"wait_for:={','.join(CORE_NODES[1:])},simulator,virtual_rider,recorder,ready"
    demo = probe.command("demo", *flags, "real_time_factor:=10", "namespace:=lab", FIXED, waits)
    probe.say_ready("ready", "lab")
    assert probe.until_ended(demo) == 0

    live = [message.data for message in recorded("bag", "gesture")]
    probe.until(lambda: len(probe.heard["gesture"]) >= len(live))
    assert live == [message.data for message in probe.heard["gesture"]]
    assert {"rest", "fist"} <= set(live)
    # The classifier may be ended before it has decided on the driver's last samples.
    last_s = seconds(recorded("bag", "intent")[len(live) - 1].header.stamp)
    assert [row["gesture"] for row in decoded("bag", profile, FIXED) if float(row["time"]) < last_s + 1e-4] == live
    recording, warnings = read_recording("bag")
    assert warnings == []
    assert recording.times[0] == pytest.approx(seconds(probe.heard["emg/raw"][0].header.stamp))
    assert recorded("bag", "state")[-1].data == "stopped: shutdown"
    assert np.ptp(np.diff([seconds(message.header.stamp) for message in recorded("bag", "odom")])) < 1e-5

    with open("bag/bag_0.mcap", "rb") as file:
        counts = Counter(channel.topic for _, channel, _ in make_reader(file, validate_crcs=True).iter_messages())
    assert counts.keys() >= {"/clock", "/diagnostics", *(f"/lab/{name}" for name in OF_A_DRIVE)}
    with AnyReader([Path("bag")]) as reader:
        assert {each.topic: each.msgcount for each in reader.connections} == counts
        assert all(reader.deserialize(data, each.msgtype) for each, _, data in reader.messages())


def test_a_bag_played_and_recorded_again_has_every_sample_with_its_label(probe):
    table, profile = saved_sitting(hold_s=0.33), saved_profile()
    assert myodrive("convert", table, "first").code == 0
    process = probe.command("run", "replay", "--profile", profile, "--record", "bag", "recording:=first")
    assert probe.until_ended(process) == 0
    played, (again, _) = read_recording(table)[0], read_recording("bag")
    np.testing.assert_array_equal(again.samples, played.samples.astype(np.float32))
    np.testing.assert_allclose(again.times, played.times, atol=1e-6)
    assert again.labels.tolist() == played.labels.tolist()
    assert [row["gesture"] for row in decoded("bag", profile)] == [each.data for each in recorded("bag", "gesture")]


def test_a_killed_recorder_leaves_a_bag_that_opens_and_can_be_repaired(probe):
    probe.listen(topics.EMG_RAW)
    probe.start("sim", without="virtual_rider", record="bag")
    probe.until_more("emg/raw", 100)
    heard = sum(image.height for image in probe.heard["emg/raw"])
    probe.until_more("emg/raw", 50)  # A second of signal.
    probe.nodes["recorder"].kill()
    probe.until_ended(probe.nodes["recorder"])

    assert not Path("bag/metadata.yaml").exists()
    found = myodrive("inspect", "bag", "--json").json()
    assert found["samples"] >= heard
    assert "was not closed" in found["warnings"][0]
    assert myodrive("convert", "bag", "repaired").code == 0
    assert myodrive("inspect", "repaired", "--json").json() == found | {"warnings": []}
    with AnyReader([Path("repaired")]) as reader:
        assert reader.topics["/odom"].msgcount == len(recorded("bag", "odom")) > 0


def test_topics_of_other_programs_are_recorded_as_they_are_offered(probe):
    probe.listen(topics.DIAGNOSTICS)
    probe.start("replay", without=ALL_BUT_THE_RECORDER, record="bag")
    probe.until(lambda: probe.heard["/diagnostics"])
    offered = {"imu": Imu(), "cmd_vel": Twist(), "cmd_vel_request": Twist(), "added/later": Twist()}
    qos = topics.IMU.best_effort().qos
    publishers = {name: probe.node.create_publisher(type(message), name, qos) for name, message in offered.items()}
    for name, publisher in publishers.items():
        probe.until(lambda name=name, publisher=publisher: publisher.publish(offered[name]) or recorded("bag", name))
    end_children([probe.nodes["recorder"]])
    with AnyReader([Path("bag")]) as reader:
        assert reader.topics["/cmd_vel_request"].msgtype == "geometry_msgs/msg/Twist"


def test_a_disk_that_takes_no_more_ends_only_the_recording(probe, capfd):
    probe.listen(topics.DIAGNOSTICS, topics.GESTURE)
    probe.start("sim", without="virtual_rider", record="bag")
    probe.until(lambda: recorded("bag", "emg/raw"))
    limit = Path("bag/bag_0.mcap").stat().st_size + 50_000
    resource.prlimit(probe.nodes["recorder"].pid, resource.RLIMIT_FSIZE, (limit, limit))

    def errors():
        statuses = (array.status[0] for array in probe.heard["/diagnostics"])
        return [status.message for status in statuses if status.level == ERROR and "recorder" in status.name]

    assert "has stopped" in probe.until(errors)[0]
    probe.until_more("gesture", 50)
    assert all(process.poll() is None for process in probe.nodes.values())
    end_children([probe.nodes["recorder"]])
    assert capfd.readouterr().err.splitlines() == [f"recorder: {errors()[0]}"]
    assert myodrive("inspect", "bag", "--json").json()["samples"] > 0
