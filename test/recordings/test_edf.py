import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from myodrive.errors import InputError
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from support.file_writers import noise, write_edf
from support.needs import module
from support.recordings import shared_data

A, B, C = noise(1500, 3).T
EMG = [("left", "uV", 500, A), ("right", "uV", 500, B)]


def test_a_biosemi_file_reads_as_pyedflib_reads_it_without_its_status():
    path = shared_data("formats", "biosemi.bdf")
    recording, _ = read_recording(path, ReadOptions(label="status"))
    with module("pyedflib").EdfReader(str(path)) as reference:
        np.testing.assert_allclose(recording.samples.T, [reference.readSignal(n) for n in range(3)], atol=1e-6)
        assert recording.labels.tolist() == [str(code & 0xFFFF) for code in reference.readSignal(3, digital=True)]
    assert read_recording(path)[0].info.channels == ("C3", "C4", "Cz")


@settings(derandomize=True, deadline=None, database=None, max_examples=40)
@given(
    st.sampled_from(["EDF", "EDFPLUS", "BDF", "BDFPLUS"]), st.integers(50, 2048), st.integers(1, 5), st.integers(1, 3)
)
def test_any_shape_of_file_gives_back_its_samples(tmp_path_factory, kind, rate, channels, seconds):
    samples = noise(rate * seconds, channels)
    signals = [("Accel X", "g", 25, noise(25 * seconds, 1)[:, 0])]
    signals += [(f"m{n}", "mV", rate, values) for n, values in enumerate(samples.T)]
    recording, _ = read_recording(write_edf(tmp_path_factory.getbasetemp() / "any.edf", signals, kind))
    assert (recording.info.rate, recording.info.unit) == (rate, "mV")
    np.testing.assert_array_equal(recording.samples, samples)


@pytest.mark.parametrize(
    ("name", "unit"),
    [("Status", "uV"), ("TRIGGER", "uV"), ("AccX", "mV"), ("X", "g"), ("EMG 1 ACC.X", "V"), ("D1", "")],
)
def test_other_signals_never_become_emg(tmp_path, name, unit):
    path = write_edf(tmp_path / "a.edf", [(name, unit, 500, C), *EMG])
    assert read_recording(path)[0].info.channels == ("left", "right")


def test_of_mixed_rates_the_fastest_is_read_and_the_others_can_be_chosen(tmp_path):
    path = write_edf(tmp_path / "a.edf", [("slow", "uV", 100, C[:300]), *EMG])
    recording, warnings = read_recording(path)
    assert recording.info.channels == ("left", "right")
    assert any("slow" in warning for warning in warnings)
    assert read_recording(path, ReadOptions(channels=("slow",)))[0].info.rate == 100
    with pytest.raises(InputError, match="'slow' has 100 Hz and 'left' has 500 Hz"):
        read_recording(path, ReadOptions(channels=("slow", "left")))


def test_signals_called_emg_are_preferred_and_brought_to_one_unit(tmp_path):
    signals = [
        ("EEG Cz", "uV", 500, C),
        ("EMG a", "uV", 500, A),
        ("EMG b", "mV", 500, B),
        ("angle", "deg", 50, C[:150]),
    ]
    recording, _ = read_recording(write_edf(tmp_path / "a.edf", signals))
    np.testing.assert_allclose(recording.samples.T, [A, B * 1000])
    np.testing.assert_array_equal(recording.angles, np.repeat(C[:150], 10))


@pytest.mark.parametrize(
    ("annotations", "labels"),
    [
        ([(2, 0.5, "flexión"), (0, 1, "Rest"), (0.5, -1, "cough")], ["rest", "rest", "", "", "flexión", ""]),
        ([(0, -1, "Recording starts"), (0.5, -1, "rest"), (2, 0, "fist")], ["", *["rest"] * 3, "fist", "fist"]),
    ],
)
def test_annotations_label_their_duration_or_else_until_the_next(tmp_path, annotations, labels):
    recording, _ = read_recording(write_edf(tmp_path / "a.edf", EMG, annotations=annotations))
    assert recording.labels.tolist() == np.repeat(labels, 250).tolist()


def test_a_pause_in_a_discontinuous_file_is_a_gap(tmp_path):
    path = write_edf(tmp_path / "a.edf", EMG, annotations=[(7, 1, "fist")])
    path.write_bytes(path.read_bytes().replace(b"EDF+C", b"EDF+D").replace(b"+2\x14\x14", b"+7\x14\x14"))
    recording, _ = read_recording(path)
    assert recording.times[999:1001] == pytest.approx([1.998, 7])
    assert recording.labels.tolist() == [""] * 1000 + ["fist"] * 500


def test_a_file_that_was_never_closed_is_read_and_a_bare_header_is_refused(tmp_path):
    path = write_edf(tmp_path / "a.edf", EMG, "EDF")
    content = path.read_bytes()
    path.write_bytes(content[:236] + b"-1      " + content[244:])
    assert len(read_recording(path)[0].samples) == 1500
    path.write_bytes(content[: 3 * 256])
    with pytest.raises(InputError, match="holds no samples"):
        read_recording(path)
