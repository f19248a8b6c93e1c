"""Compiles the bridge for a Gazebo that is installed, once. `make system-deps` runs this module."""

import hashlib
import shutil
import sys
import tempfile
from pathlib import Path

from myodrive.files import atomic_write
from myodrive.resources import cache_folder, share_folder
from myodrive.simulation.engines.gazebo.installs import Gazebo, installed_gazebos

LIBRARY = "libmyodrive_bridge.so"
_VERSION = {"classic": "pkg-config --modversion gazebo", "harmonic": "gz sim --versions"}
_COMPILE = {
    "classic": f"g++ -O1 -shared -fPIC -o {LIBRARY} classic.cc $(pkg-config --cflags --libs gazebo) -std=c++17",
    "harmonic": "cmake . -DGZ_SIM_VERSION={major} && cmake --build .",
}


def compiled_plugin(gazebo: Gazebo) -> Path:
    names = ("exchange.hh", f"{gazebo.version}.cc", "CMakeLists.txt")
    sources = [share_folder() / "description" / "gazebo" / name for name in names]
    with tempfile.TemporaryDirectory(prefix="myodrive-") as name:
        folder = Path(name)
        version = gazebo.run(["sh", "-c", _VERSION[gazebo.version]], folder)
        key = hashlib.sha256(b"".join(map(Path.read_bytes, sources)) + f"{gazebo}{version}".encode()).hexdigest()[:16]
        cached = cache_folder() / f"{gazebo.version}-bridge-{key}.so"
        if not cached.exists():
            print("Compiling the Gazebo bridge, which takes about half a minute the first time.", file=sys.stderr)
            for source in sources:
                shutil.copy(source, folder)
            gazebo.run(["sh", "-c", _COMPILE[gazebo.version].format(major=version.split(".")[0])], folder)
            cached.parent.mkdir(parents=True, exist_ok=True)
            with atomic_write(cached) as scratch:
                shutil.copy(folder / LIBRARY, scratch)
    return cached


if __name__ == "__main__":
    for found in installed_gazebos():
        compiled_plugin(found)
