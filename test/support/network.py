"""As root, the tests run in a network namespace of their own, so that no discovery packet can leave the machine."""

import ctypes
import os
import sys
from contextlib import suppress

from myodrive.isolation import CLONE_NEWNET, isolate_network

_CLONE_NEWNS, _ALL_PRIVATE, _DETACH = 0x20000, 0x44000, 2
_outside, _mounted = [], []


def isolate():
    if sys.platform == "linux" and os.geteuid() == 0 and not _outside:
        _outside.append(os.open("/proc/self/ns/net", os.O_RDONLY))
        with suppress(OSError):  # In a container without the right, discovery is still set to localhost.
            isolate_network()


def renew_shared_memory():
    """Fast DDS keeps its ports in /dev/shm, and a node that a test has killed leaves its own behind."""
    libc = ctypes.CDLL(None)
    if _outside and not libc.unshare(_CLONE_NEWNS) and not libc.mount(None, b"/", None, _ALL_PRIVATE, None):
        if _mounted:
            libc.umount2(b"/dev/shm", _DETACH)
        _mounted[:] = [] if libc.mount(b"none", b"/dev/shm", b"tmpfs", 0, None) else ["/dev/shm"]


def rejoin():
    """Run in a child that needs the package index."""
    if _outside:
        ctypes.CDLL(None).setns(_outside[0], CLONE_NEWNET)
