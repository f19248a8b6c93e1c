from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.devices.synthetic import synthetic_recording
from myodrive.errors import InputError
from myodrive.recordings.cue_file import read_cues
from myodrive.signal.stream import runs
from support.command import myodrive, saved
from support.recordings import unlabelled


def labels(text, path=Path("cues.txt")):
    """Return the label at each half second."""
    path.write_text(text, encoding="utf-8")
    return read_cues(path).labels_at(np.arange(8) / 2).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "start,end,label\n0,1.5,rest\n1.5,2.5,wave in\n2.5,4,rest\n",
        "Monday, left arm\n\nGesture;Start time (s);Duration (s)\nRest;0;1,5\nwave in;1,5;1\nrest;2,5;1,5\n;;\n",
        "onset\tduration\ttrial_type\n2.5\tn/a\trest\n0\t1.5\trest\n1.5\t1\twave in\n",
        "start_ms,stop_ms,cue\n0,1500,rest\n1500,2500,wave in\n2500,4000,rest",
        "# time,label\n0:00,rest\n0:01.5,wave in\n00:00:02.5,rest\n",
        "label,duration\nrest,1.5 s\nwave in,1000 ms\nrest,1.5\n",
        "0.000000\t1.500000\trest\n1.500000\t2.500000\twave in\n2.500000\t4.000000\trest\n",
        "0,1.5,rest\n1.5,1,wave in\n2.5,1.5,rest\n",
        "```\nstart,label\nms,\n0,rest\n1500,wave in\n2500,rest\n```\n",
        "0 rest\n1.5 wave in\n2.5 rest\n",
    ],
)
def test_a_schedule_is_the_same_however_it_was_written(text):
    assert labels(text) == ["rest"] * 3 + ["wave in"] * 2 + ["rest"] * 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no cues"),
        ("start,end,label\n", "no cues"),
        ("start,end,label\n0,2,rest\n1,3,fist\n", "lines 2 and 3 overlap"),
        ("start,end,label\n2,1,rest\n", "line 2: the cue does not end after"),
        ("start,end,label\n0,1,rest\nsoon,2,fist\n", "line 3: the start is 'soon'"),
        ("start,end,label\n0,1,5,rest\n", "line 2 has 4 cells"),
        ("start,end,label\n#DIV/0!,1,rest\n1,2,fist\n", "line 2: the start is '#DIV"),
        ("start_sample,label\n0,rest\n200,fist\n", "in s or ms"),
        ("1,2,rest\n5,6,fist\n", "ends or durations"),
    ],
)
def test_a_doubtful_schedule_is_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=rf"cues\.txt.*{message}"):
        labels(text)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.lists(st.sampled_from(["start", "end", "duration", "label", "rest", "1", "2.5", "nan", *',,;\t\n\n :"-#'])))
def test_any_text_is_read_or_refused_but_never_crashes(tmp_path_factory, words):
    try:
        found = labels("".join(words), tmp_path_factory.getbasetemp() / "cues.txt")
    except InputError:
        return
    assert len(found) == 8


def test_every_command_takes_its_labels_from_a_schedule():
    sitting = synthetic_recording("armband", 0)
    path, rate = saved(unlabelled(sitting.info, sitting.samples)), sitting.info.rate
    rows = (f"{start / rate},{stop / rate},{sitting.labels[start]}\n" for start, stop in runs(sitting.labels))
    Path("cues.csv").write_text("start,end,label\n" + "".join(rows) + "9000,9001,late\n")
    inspected = myodrive("inspect", path, "--cues", "cues.csv", "--json").json()
    assert inspected["labels"] == sitting.label_names()
    assert "fall outside the recording" in inspected["warnings"][0]
    assert myodrive("convert", path, "out.csv", "--cues", "cues.csv").code == 0
    assert Path("out.csv").read_text() == saved(sitting, "labelled.csv").read_text()
    assert myodrive("calibrate", path, "--cues", "cues.csv", "--out", "p").code == 0
    assert myodrive("evaluate", path, "--cues", "cues.csv", "--profile", "p").code == 0
    Path("cues.csv").write_text("start,end,label\n9000,9001,late\n")
    assert (
        "no cue falls" in myodrive("decode", path, "--cues", "cues.csv", "--profile", "p", "--out", "d.csv").refusal()
    )
    assert not Path("d.csv").exists()
