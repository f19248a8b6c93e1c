"""Finds which Gazebo is installed, and runs its programs."""

import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from myodrive.errors import InputError, MyodriveError
from myodrive.resources import cache_folder

# The ROS wheels set these for their own libraries, which another distribution's programs must not load.
_WHEEL_VARIABLES = ("_ROS_WHEELS_BOOTSTRAP_COMPLETE", "LD_LIBRARY_PATH")
# A sourced ROS points these at its own Gazebo and libraries.
_FOREIGN_PREFIXES = (*_WHEEL_VARIABLES, "GZ_", "SDF_", "CMAKE_PREFIX_PATH")
_OLDEST_NEW_GAZEBO = 8  # Harmonic
_ACTIVATE = """export CONDA_PREFIX="$0" CMAKE_PREFIX_PATH="$0" PATH="$0/bin:$PATH"
for script in "$0"/etc/conda/activate.d/*.sh; do . "$script"; done; exec "$@" """
_REMEDIES = {
    "classic": "run make system-deps PARTS=classic, or install libgazebo-dev, g++ and pkg-config",
    "harmonic": "run make system-deps, or install Harmonic with its headers, cmake, make and g++",
}


@dataclass(frozen=True)
class Gazebo:
    version: str  # classic or harmonic
    root: Path | None = None  # Where the system has none: a Debian 11 tree, or for Harmonic a conda environment.

    def command(self, words: Sequence[str | Path], folder: Path) -> list[str]:
        """Return the command that runs `words` with `folder` in reach."""
        if self.root is None:
            return [str(word) for word in words]
        if self.version == "harmonic":
            return [str(word) for word in ("bash", "-c", _ACTIVATE, self.root, *words)]
        mounts: list[str | Path] = ["--ro-bind", self.root, "/", "--dev", "/dev", "--proc", "/proc", "--tmpfs", "/tmp"]
        mounts += ["--ro-bind-try", "/tmp/.X11-unix", "/tmp/.X11-unix", "--bind", folder, self.inside(folder)]
        authority = os.environ.get("XAUTHORITY") or Path.home() / ".Xauthority"
        mounts += ["--ro-bind-try", authority, "/tmp/authority", "--setenv", "XAUTHORITY", "/tmp/authority"]
        settings = ["--setenv", "PATH", "/usr/bin:/bin", "--setenv", "HOME", "/tmp", "--setenv", "TMPDIR", "/tmp"]
        alone = ["--unshare-pid", "--die-with-parent", "--chdir", self.inside(folder)]
        return [str(word) for word in ("bwrap", *mounts, *settings, *alone, *words)]

    def inside(self, folder: Path) -> Path:
        """Return where Gazebo's programs see `folder`."""
        return Path("/tmp/work") if self.root and self.version == "classic" else folder

    def environment(self) -> dict[str, str]:
        foreign = _FOREIGN_PREFIXES if self.root else _WHEEL_VARIABLES if _WHEEL_VARIABLES[0] in os.environ else ()
        return {name: value for name, value in os.environ.items() if not name.startswith(foreign)}

    def run(self, words: Sequence[str], folder: Path) -> str:
        """Run a tool in `folder`, and return what it printed."""
        command, environment = self.command(words, folder), self.environment()
        ran = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
        if ran.returncode:
            said = " ".join(ran.stderr.split())[-300:]
            raise MyodriveError(f"'{' '.join(words)[:40]}' failed ({said}); {_REMEDIES[self.version]}")
        return ran.stdout


def find_gazebo(version: str = "auto") -> Gazebo:
    """Prefer Harmonic, and what the system has to what is cached."""
    if found := next((gazebo for gazebo in installed_gazebos() if version in ("auto", gazebo.version)), None):
        return found
    which = "" if version == "auto" else f" ({version})"
    raise InputError(f"Gazebo{which} is not installed; {_REMEDIES.get(version, _REMEDIES['harmonic'])}")


def installed_gazebos() -> Iterator[Gazebo]:
    if _system_has_harmonic():
        yield Gazebo("harmonic")
    if ((prefix := cache_folder() / "harmonic") / "installed").exists():
        yield Gazebo("harmonic", prefix)
    if shutil.which("gzserver"):
        yield Gazebo("classic")
    if ((root := cache_folder() / "gazebo11-root") / "usr/bin/gzserver").is_symlink() and shutil.which("bwrap"):
        yield Gazebo("classic", root)


def _system_has_harmonic() -> bool:
    """Gazebo 11 has a `gz` too, which knows no `sim`. The newest version is listed first, and is the one that runs."""
    if not shutil.which("gz"):
        return False
    command, environment = ["gz", "sim", "--versions"], Gazebo("harmonic").environment()
    major = subprocess.run(command, env=environment, capture_output=True, text=True, check=False).stdout.split(".")[0]
    return major.isdecimal() and int(major) >= _OLDEST_NEW_GAZEBO
