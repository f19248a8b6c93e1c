import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.recordings.reading import read_recording
from myodrive.recordings.writing import write_recording
from myodrive.signal.recording import Recording
from myodrive.signal.stream import SignalInfo
from support.recordings import troubled_recording


def assert_survives(path, recording):
    write_recording(path, recording.info, [recording])
    read, _ = read_recording(path)
    assert read.info == recording.info
    np.testing.assert_allclose(read.times, recording.times, atol=1e-6)
    np.testing.assert_array_equal(read.samples.astype("f4"), recording.samples.astype("f4"))
    assert read.labels.tolist() == recording.labels.tolist()


def small(channels=("a", "b"), label="rest", rows=30):
    samples = np.random.default_rng(0).standard_normal((rows, len(channels)))
    return Recording("", SignalInfo(200, channels), np.arange(rows) / 200, samples, np.full(rows, label, object))


@pytest.mark.parametrize("name", ["a.csv", "a.csv.gz"])
def test_gaps_nan_and_unknown_labels_survive_a_round_trip(tmp_path, name):
    recording = troubled_recording()
    recording.labels[100:300] = "fist"
    assert_survives(tmp_path / name, recording)
    assert (tmp_path / name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")


def test_the_file_is_as_documented(tmp_path):
    info = SignalInfo(250, ("left", "right"), "uV", "envelope", "cyton", "1x2")
    part = Recording("", info, np.array([0, 0.004]), np.array([[1.5, -2], [0.1, 3]]), np.array(["rest", ""], object))
    write_recording(tmp_path / "a.csv", info, [part])
    assert (tmp_path / "a.csv").read_text().splitlines() == [
        *("# rate: 250", "# signal: envelope", "# unit: uV", "# device: cyton", "# grid: 1x2"),
        *("time,left,right,label", "0.000000,1.5,-2.0,rest", "0.004000,0.1,3.0,"),
    ]


@settings(derandomize=True, deadline=None, database=None, max_examples=50)
@given(
    rate=st.sampled_from([50, 125, 199.7, 2048, 10_240]),
    rows=st.integers(2, 80),
    channels=st.sampled_from([1, 2, 8, 64]),
    scale=st.sampled_from([0, 1e-7, 1, 1e5]),
    start_s=st.sampled_from([0, 12.5]),
    signal=st.sampled_from(["raw", "envelope"]),
    names=st.lists(st.sampled_from(["", "rest", "lip left", "1", "flexión", 'a,"b" c']), min_size=1, max_size=4),
)
def test_any_recording_survives_a_round_trip(tmp_path_factory, rate, rows, channels, scale, start_s, signal, names):
    info = SignalInfo(rate, tuple(f"emg{n}" for n in range(channels)), "mV", signal)
    samples = scale * np.random.default_rng(rows).standard_normal((rows, channels))
    labels = np.array(names, object)[np.arange(rows) * len(names) // rows]
    recording = Recording("", info, start_s + np.arange(rows) / rate, samples, labels)
    assert_survives(tmp_path_factory.getbasetemp() / "round-trip.csv", recording)


@pytest.mark.parametrize(
    "channels", [("1", "2", "3"), ("T", "S"), ("ax", "force"), ("a, left", "b"), ("FCR (left)", "FCR (right)")], ids=str
)
def test_any_channel_names_survive_a_round_trip(tmp_path, channels):
    assert_survives(tmp_path / "a.csv", small(channels))


def test_a_name_is_not_written_as_a_spreadsheet_formula(tmp_path):
    assert_survives(tmp_path / "a.csv", small(("=a", "b"), label="=1+1"))
    assert ",=" not in (tmp_path / "a.csv").read_text()
