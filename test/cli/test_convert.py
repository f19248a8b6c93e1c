import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from rosbags.highlevel import AnyReader
from rosbags.interfaces import QosDurability

from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.processes import end_children, start_child
from myodrive.recordings.reading import read_recording
from support.command import myodrive, saved, saved_profile, saved_sitting
from support.recordings import perform, troubled_recording, unlabelled


def converted(source, out="bag", *flags):
    ran = myodrive("convert", source, out, *flags)
    assert ran.code == 0, ran.err
    return Path(out)


@pytest.mark.parametrize("rate", [200.0, 2048.0, 10240.0, 333.3])
def test_samples_gaps_and_labels_survive_a_round_trip(rate):
    troubled = troubled_recording()
    labels = np.array(["rest", "", "-odd", "fist"], object)[np.arange(len(troubled.times)) // 37 % 4]
    times = 3 + np.rint(troubled.times * troubled.info.rate) / rate
    table = saved(replace(troubled, info=replace(troubled.info, rate=rate), times=times, labels=labels))
    assert converted(converted(table), "back.csv").read_text() == converted(table, "direct.csv").read_text()
    recording, _ = read_recording("bag")
    np.testing.assert_allclose(recording.times, times, atol=1e-9)
    np.testing.assert_array_equal(recording.samples[:370], troubled.samples[:370].astype(np.float32))
    assert recording.labels.tolist() == labels.tolist()


def test_another_reader_takes_the_bag_and_finds_its_latched_topics():
    with AnyReader([converted(saved_sitting())]) as reader:
        offers = {each.topic: each.ext.offered_qos_profiles[0].durability for each in reader.connections}
        messages = [reader.deserialize(data, each.msgtype) for each, _, data in reader.messages()]
        assert len(messages) == reader.message_count
    latched, volatile = QosDurability.TRANSIENT_LOCAL, QosDurability.VOLATILE
    assert offers == {"/emg/info": latched, "/cue": latched, "/emg/raw": volatile}
    assert (messages[1].data, messages[2].encoding, messages[2].width) == ("rest", "32FC1", 8)


def test_flags_apply_from_bag_to_bag():
    converted(converted(saved_sitting()), "narrow", "--channels", "2,3")
    assert read_recording("narrow")[0].info.channels == ("emg2", "emg3")


def test_nothing_is_replaced_or_left_half_written():
    table = saved_sitting(repetitions=4)
    assert "already exists" in myodrive("convert", table, converted(table)).refusal()
    assert "also an input" in myodrive("convert", table, table).refusal()
    assert "does not exist" in myodrive("convert", table, "no/bag").refusal()
    assert "a bag is a folder" in myodrive("convert", table, "out.mcap").refusal()
    with table.open("a") as file:
        file.write("9" * 800_000)
    before = sorted(os.listdir())
    assert "100,000 characters" in myodrive("convert", table, "half").refusal()
    assert sorted(os.listdir()) == before


def test_three_bursts_planted_in_rest_are_three_false_starts():
    muscles = SyntheticMuscles("armband", seed=3)
    samples = perform(muscles, *[("rest", 3.0), ("fist", 1.0)] * 3, ("rest", 3.0))
    resting = replace(unlabelled(muscles.info, samples), labels=np.full(len(samples), "rest", object))
    scores = myodrive("evaluate", converted(saved(resting)), "--profile", saved_profile(), "--json").json()
    assert scores["false_starts"] == 3
    assert scores["false_starts_per_hour"] == pytest.approx(3 * 3600 / scores["rest_s"])


def test_a_bag_scores_as_its_table_does_however_busy_the_machine():
    table, flags = saved_sitting(), ("--profile", saved_profile(), "--json")
    idle = myodrive("evaluate", converted(table), *flags).json()
    load = start_child([sys.executable, "-c", "while True: pass"], os.environ, subprocess.DEVNULL)
    try:
        busy = myodrive("evaluate", "bag", *flags).json()
    finally:
        end_children([load])
    assert busy == idle
    assert idle["samples"] == len(read_recording(table)[0].times)
    assert idle["confusion"] == myodrive("evaluate", table, *flags).json()["confusion"]
