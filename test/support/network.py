"""As root, the tests run in a network namespace of their own, so that no discovery packet can leave the machine."""

import ctypes
import fcntl
import os
import socket
import struct
import sys

_CLONE_NEWNET = 0x40000000
_SIOCSIFFLAGS, _SIOCSIFADDR, _UP_AND_RUNNING = 0x8914, 0x8916, 0x41
_outside = []


def isolate():
    if sys.platform != "linux" or os.geteuid() != 0 or _outside:
        return
    outside = os.open("/proc/self/ns/net", os.O_RDONLY)
    if ctypes.CDLL(None).unshare(_CLONE_NEWNET) != 0:
        return
    _outside.append(outside)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as control:
        fcntl.ioctl(control, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _UP_AND_RUNNING))
        # With 127.0.0.1 as the only address, the resolver says that there is no IPv4, and Gazebo finds no master.
        second = struct.pack("16sH2x4s16x", b"lo:1", socket.AF_INET, socket.inet_aton("127.0.0.2"))
        fcntl.ioctl(control, _SIOCSIFADDR, second)


def rejoin():
    """Run in a child that needs the package index."""
    if _outside:
        ctypes.CDLL(None).setns(_outside[0], _CLONE_NEWNET)
