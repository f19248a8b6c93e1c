"""Where the package's own files are, after any kind of install."""

import os
from functools import cache
from pathlib import Path

from myodrive.errors import InputError, MyodriveError, suggest
from myodrive.files import existing


@cache
def share_folder() -> Path:
    """Return the folder that holds config/, description/ and launch/."""
    parents = Path(__file__).resolve().parents
    checkout = parents[2]
    # pip and colcon both put share/ in a prefix some levels above the Python package.
    for folder in (checkout, *(prefix / "share" / "myodrive" for prefix in parents)):
        if (folder / "description" / "wheelchair.urdf.xacro").is_file():
            return folder
    raise MyodriveError("the package's share/myodrive folder is missing; install myodrive again")


def find_yaml(name: str, folder: str, kind: str) -> Path:
    """Return the user's file of that name, or else the one that ships in `folder`."""
    shipped = {path.stem: path for path in (share_folder() / folder).glob("*.yaml")}
    path = Path(os.path.expanduser(name))
    if not os.path.isfile(path) and path.parent in (Path(), Path(folder)):
        stem = path.name.removesuffix(".yaml")
        if stem not in shipped:
            raise InputError(f"'{name}' is neither a file nor a {kind} that ships; {suggest(stem, shipped)}")
        return shipped[stem]
    return existing(name, kind)


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "myodrive"


def state_folder() -> Path:
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state") / "myodrive"


def ros_executable(package: str, name: str) -> Path | None:
    """Return another ROS package's program, if a sourced workspace has it."""
    prefixes = filter(None, os.environ.get("AMENT_PREFIX_PATH", "").split(os.pathsep))
    return next((path for prefix in prefixes if (path := Path(prefix, "lib", package, name)).is_file()), None)
