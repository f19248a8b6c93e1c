"""The rules of the riders' folder: what a name in it may be, and that no path leaves it."""

import json
import os
import re
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from myodrive.errors import InputError
from myodrive.files import atomic_write
from myodrive.text import open_text

_MAX_JSON_CHARACTERS = 1_000_000


def data_folder() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "myodrive"


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot use '{path}': {error.strerror}; check its permissions and the free space") from error


def inside(root: Path, *names: str) -> Path:
    """Return a path below `root`, which need not exist. Each name is one step, and none may be a link."""
    path = root
    for name in names:
        if not re.fullmatch(r"[^./\0][^/\0]*", name) or not name.isprintable() or len(name.encode()) > 240:
            raise InputError(f"{name[:50]!r} is not the name of anything in the riders' folder; choose from the list")
        path /= name
        if os.path.lexists(path):
            _check_plain(path)
    return path


def _check_plain(path: Path) -> None:
    with explained(path):
        mode = path.lstat().st_mode
    if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
        raise InputError(f"'{path}' is a link or a special file, which is not followed; put a copy in its place")


def files_of(path: Path) -> list[Path]:
    """Return the file, or those of a bag's folder, which may be no links either."""
    with explained(path):
        files = list(path.iterdir()) if path.is_dir() else [path]
    for file in files:
        _check_plain(file)
    return files


def names_in(folder: Path) -> list[str]:
    """Hidden names are files that are still being written."""
    with explained(folder):
        return sorted(name for name in os.listdir(folder) if not name.startswith(".")) if folder.exists() else []


def make_folder(path: Path) -> Path:
    with explained(path):
        path.mkdir(parents=True, exist_ok=True)
    return path


def delete(folder: Path, name: str) -> None:
    """Remove a listed entry, if it is there. Of a link, only the link goes."""
    if name in names_in(folder):
        path = folder / name
        with explained(path):
            shutil.rmtree(path) if path.is_dir() and not path.is_symlink() else path.unlink()


def read_json(path: Path) -> dict[str, Any]:
    def refuse(constant: str) -> None:
        raise ValueError(constant)

    try:
        with open_text(path) as file:
            content = json.loads(file.read(_MAX_JSON_CHARACTERS), parse_constant=refuse)
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise InputError(f"'{path}' is damaged; restore it from a backup, or remove it")
    return content


def write_json(path: Path, content: dict[str, Any]) -> None:
    with atomic_write(path) as scratch:
        scratch.write_text(json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")
