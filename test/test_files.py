import errno

import pytest

from myodrive.errors import InputError, one_line
from myodrive.files import atomic_write, check_output, existing
from myodrive.text import read_yaml


def write(path, text, failure=None):
    with atomic_write(path) as scratch:
        scratch.write_text(text)
        if failure:
            raise failure


def test_a_write_replaces_the_file_and_leaves_nothing_else(tmp_path):
    write(tmp_path / "out", "old")
    write(tmp_path / "out", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


@pytest.mark.parametrize(
    ("failure", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "No space"), InputError)]
)
def test_a_failed_write_keeps_the_old_file(tmp_path, failure, seen):
    write(tmp_path / "out", "old")
    with pytest.raises(seen):
        write(tmp_path / "out", "half", failure)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "message"),
    [("missing/out", "folder does not exist"), (".", "not an ordinary file"), ("link", "also an input")],
)
def test_an_output_that_cannot_work_is_refused_beforehand(tmp_path, name, message):
    (tmp_path / "input").touch()
    (tmp_path / "link").symlink_to("input")
    with pytest.raises(InputError, match=message):
        check_output(tmp_path / name, [tmp_path / "input"])


@pytest.mark.parametrize("name", ["", "no-such-file.csv", "~no-such-user/file.csv"])
def test_a_missing_file_is_named(name):
    with pytest.raises(InputError, match=f"recording '{name}' does not exist"):
        existing(name, "recording")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_read_in_any_common_encoding(tmp_path, encoding):
    (tmp_path / "a.yaml").write_bytes("rider: José\r\nspeed: 1\r\n".encode(encoding))
    assert read_yaml(tmp_path / "a.yaml") == {"rider": "José", "speed": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("speed: 1\nspeed: 2\n", "line 2: 'speed' is given twice"),
        ("a: 1\n\tb: 2\n", "line 2"),
        ("a: !!python/name:len\n", "line 1"),
        ("- a\n", "no 'name: value' settings"),
        ("", "no 'name: value' settings"),
    ],
)
def test_bad_settings_are_refused_with_the_place(tmp_path, text, message):
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_yaml(tmp_path / "a.yaml")


def test_text_from_a_file_is_shown_as_one_plain_line():
    assert one_line("a\r\n  b\x1b[2J") == "a b?[2J"
