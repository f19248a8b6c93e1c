"""What processes use, as Linux accounts for it."""

import os
import time
from collections.abc import Mapping
from pathlib import Path


def cpu_s(pid: int) -> float:
    """Return the user and system time of all of a process's threads."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def memory_mb(pid: int) -> float:
    """Return the resident memory, in which shared libraries count in full."""
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


class UsageMeter:
    """Measures from when it is made."""

    def __init__(self, pids: Mapping[str, int]) -> None:
        self._pids, self._began_s = pids, time.monotonic()
        self._used_s = {name: cpu_s(pid) for name, pid in pids.items()}

    def read(self) -> dict[str, dict[str, float]]:
        elapsed_s = time.monotonic() - self._began_s
        return {
            name: {"cores": (cpu_s(pid) - self._used_s[name]) / elapsed_s, "memory_mb": memory_mb(pid)}
            for name, pid in self._pids.items()
        }
