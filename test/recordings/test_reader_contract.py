"""What holds for every format."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from myodrive.errors import InputError
from myodrive.recordings.bag.making import as_messages, write_bag
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import open_recording, read_recording
from myodrive.recordings.writing import write_recording
from myodrive.signal.stream import SignalInfo
from support.file_writers import noise, write_edf, write_openbci, write_otb
from support.recordings import unlabelled

RATE = 250
INFO = SignalInfo(RATE, tuple(f"ch{n}" for n in range(1, 9)), "uV")


def as_edf(kind):
    return lambda path, samples: write_edf(
        path, [(name, "uV", RATE, values) for name, values in zip(INFO.channels, samples.T, strict=True)], kind
    )


FILES = {
    "csv": lambda path, samples: write_recording(path, INFO, [unlabelled(INFO, samples)]),
    "openbci": lambda path, samples: write_openbci(path, "6", samples),
    "brainflow": lambda path, samples: write_openbci(path, "brainflow", samples),
    "edf": as_edf("EDF"),
    "edf+": as_edf("EDFPLUS"),
    "bdf": as_edf("BDF"),
    "bdf+": as_edf("BDFPLUS"),
    "otb+": lambda path, samples: write_otb(path, samples, RATE, electrodes="Bipolar"),
}
WRITERS = FILES | {"bag": lambda path, samples: write_bag(path, as_messages(INFO, [unlabelled(INFO, samples)]))}


def written(folder, kind, rows=500):
    path, samples = folder / "no-telling-name", noise(rows, 8)
    WRITERS[kind](path, samples)
    return path, samples


@pytest.mark.parametrize("kind", WRITERS)
def test_the_samples_come_out_in_parts_in_order_and_in_their_unit(tmp_path, kind):
    path, samples = written(tmp_path, kind, rows=65_000)
    opened = open_recording(path)
    parts = list(opened.parts)
    assert len(parts) > 1
    assert replace(opened.info, device="") == INFO
    np.testing.assert_allclose(np.concatenate([part.samples for part in parts]), samples, atol=0.15)
    np.testing.assert_allclose(np.concatenate([part.times for part in parts]), np.arange(65_000) / RATE, atol=1e-6)
    assert all(len(part.labels) == len(part.times) and not any(part.labels) and part.angles is None for part in parts)
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("kind", WRITERS)
def test_flags_choose_the_channels_the_rate_and_the_labels(tmp_path, kind):
    path, samples = written(tmp_path, kind)
    (tmp_path / "cues.csv").write_text("start,end,label\n0,1,rest\n1,1.5,fist\n")
    recording, _ = read_recording(path, ReadOptions(channels=("ch3", "ch1"), signal="envelope", cues="cues.csv"))
    np.testing.assert_allclose(recording.samples, samples[:, [2, 0]], atol=0.15)
    assert (recording.info.channels, recording.info.signal) == (("ch3", "ch1"), "envelope")
    assert recording.labels.tolist() == ["rest"] * 250 + ["fist"] * 125 + [""] * 125
    assert read_recording(path, ReadOptions(rate=500))[0].info.rate == 500
    with pytest.raises(InputError, match=r"no-telling-name.*no column 'biceps'"):
        read_recording(path, ReadOptions(channels=("biceps",)))


@pytest.mark.parametrize("kind", FILES)
def test_a_cut_file_gives_its_start_and_a_warning(tmp_path, kind):
    path, samples = written(tmp_path, kind, rows=2000)
    content = path.read_bytes()
    middle = len(content) // 2
    path.write_bytes(content[: middle + 7 if kind[1:3] in ("df", "tb") else content.index(b"\n", middle) + 12])
    recording, warnings = read_recording(path)
    assert 700 < len(recording.samples) < 1200
    np.testing.assert_allclose(recording.samples, samples[: len(recording.samples)], atol=0.15)
    assert any("cut" in warning for warning in warnings)


@pytest.mark.parametrize("kind", FILES)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, kind):
    path, _ = written(tmp_path, kind, rows=250)
    original = path.read_bytes()
    patches = st.binary(max_size=3) | st.sampled_from([b"0", b"-1", b"9e99", b"nan", b"    ", b"99999999", b"+D"])

    @settings(derandomize=True, deadline=None, database=None, max_examples=100, suppress_health_check=list(HealthCheck))
    @given(st.lists(st.tuples(st.integers(0, 650), patches), max_size=4), st.none() | st.integers(0, 4000))
    def check(edits, length):
        content = bytearray(original)
        for word, patch in edits:
            content[4 * word : 4 * word + len(patch)] = patch
        path.write_bytes(content[:length])
        try:
            recording, _ = read_recording(path)
        except InputError:
            return
        assert len(recording.times) == len(recording.samples) == len(recording.labels) > 0
        assert (np.diff(recording.times) > 0).all()

    check()
