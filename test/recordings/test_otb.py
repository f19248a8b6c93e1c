import tarfile

import numpy as np
import pytest

from myodrive.errors import InputError
from myodrive.recordings.opened import ReadOptions
from myodrive.recordings.reading import read_recording
from support.file_writers import OTB_UV_PER_COUNT, noise, write_otb

COUNTS = noise(200, 64)


@pytest.mark.parametrize(
    ("model", "bits", "uv_per_count"),
    [("SESSANTAQUATTRO", 16, 0.2861), ("Sessantaquattro+", 24, 0.2861), ("QUATTROCENTO", 16, 0.50863)],
)
def test_counts_are_scaled_as_the_vendor_does_without_the_other_channels(tmp_path, model, bits, uv_per_count):
    recording, warnings = read_recording(
        write_otb(tmp_path / "a.otb+", COUNTS * OTB_UV_PER_COUNT, 2000, bits, model=model)
    )
    np.testing.assert_allclose(recording.samples, COUNTS * uv_per_count, rtol=1e-4)
    assert (recording.info.rate, recording.info.grid, warnings) == (2000, "13x5", [])


@pytest.mark.parametrize(
    ("electrodes", "count", "channels", "grid"),
    [("GR08MM1305", 128, (), "2x13x5"), ("GR10MM0808", 64, (), ""), ("GR08MM1305", 64, ("1", "2"), "")],
)
def test_the_grid_is_named_only_where_its_map_holds(tmp_path, electrodes, count, channels, grid):
    path = write_otb(tmp_path / "a.otb+", noise(30, count), electrodes=electrodes)
    assert read_recording(path, ReadOptions(channels=channels))[0].info.grid == grid


def test_a_jump_in_the_ramp_is_a_gap(tmp_path):
    _, warnings = read_recording(write_otb(tmp_path / "a.otb+", COUNTS, ramp=np.r_[0:100, 140:240]))
    assert warnings == ["40 samples (0.02 s) are missing in gaps"]


def test_another_archive_is_refused(tmp_path):
    (tmp_path / "notes.txt").write_text("notes")
    with tarfile.open("a.otb4", "w") as archive:
        archive.add("notes.txt")
    with pytest.raises(InputError, match=r"is not OTB\+"):
        read_recording("a.otb4")
