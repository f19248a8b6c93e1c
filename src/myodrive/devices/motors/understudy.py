"""A small process that says a driver's last words on its port, when the driver is killed or hangs."""

import os
import subprocess
from contextlib import suppress

# A read that times out gives over 128, and the end of the pipe 1. The pause lets a frame on the wire finish.
_SCRIPT = """trap '' INT TERM HUP
while true; do
    read -r -t 0.3 && continue
    ended=$(($? <= 128)); sleep 0.02; printf "$0"; sleep 0.02; printf "$0"
    ((ended)) && exit
done"""


class Understudy:
    def __init__(self, port_descriptor: int, last_words: bytes) -> None:
        command = ["bash", "-c", _SCRIPT, "".join(f"\\x{byte:02x}" for byte in last_words)]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=port_descriptor, stderr=subprocess.DEVNULL, start_new_session=True
        )
        assert self._process.stdin
        self._pipe = self._process.stdin
        os.set_blocking(self._pipe.fileno(), False)

    def reassure(self) -> None:
        with suppress(OSError):
            os.write(self._pipe.fileno(), b"\n")

    def dismiss(self) -> None:
        self._process.kill()
        self._process.wait()
        self._pipe.close()
