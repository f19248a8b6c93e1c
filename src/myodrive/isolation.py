"""Gives the calling thread, and the processes that it starts, a network with nothing but loopback."""

import ctypes
import fcntl
import os
import socket
import struct
from pathlib import Path

CLONE_NEWNET, _CLONE_NEWUSER = 0x40000000, 0x10000000
_SIOCSIFFLAGS, _SIOCSIFADDR, _UP_AND_RUNNING = 0x8914, 0x8916, 0x41
_LIBC = ctypes.CDLL(None, use_errno=True)


def isolate_network() -> None:
    """Raise OSError where the system does not allow it."""
    user, group = os.geteuid(), os.getegid()
    if _LIBC.unshare(CLONE_NEWNET | (_CLONE_NEWUSER if user else 0)):
        raise OSError(ctypes.get_errno(), "cannot make a network namespace")
    if user:
        for name, text in {"setgroups": "deny", "uid_map": f"{user} {user} 1", "gid_map": f"{group} {group} 1"}.items():
            Path("/proc/self", name).write_text(text)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as control:
        fcntl.ioctl(control, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _UP_AND_RUNNING))
        # With 127.0.0.1 as the only address, the resolver says that there is no IPv4, and Gazebo finds no master.
        second = struct.pack("16sH2x4s16x", b"lo:1", socket.AF_INET, socket.inet_aton("127.0.0.2"))
        fcntl.ioctl(control, _SIOCSIFADDR, second)
