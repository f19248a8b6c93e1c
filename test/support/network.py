"""As root, the tests run in a network namespace of their own, so that no discovery packet can leave the machine."""

import ctypes
import os
import sys
from contextlib import suppress

from myodrive.isolation import CLONE_NEWNET, isolate_network

_outside = []


def isolate():
    if sys.platform == "linux" and os.geteuid() == 0 and not _outside:
        _outside.append(os.open("/proc/self/ns/net", os.O_RDONLY))
        with suppress(OSError):  # In a container without the right, discovery is still set to localhost.
            isolate_network()


def rejoin():
    """Run in a child that needs the package index."""
    if _outside:
        ctypes.CDLL(None).setns(_outside[0], CLONE_NEWNET)
