"""What the emulated motor controllers share: a pseudo-terminal whose cable and power can be pulled."""

import os
import select
import tempfile
import threading
import time
import tty
from pathlib import Path


class MotorTerminal:
    """Given a clock, it runs when `pump` is called. Without one it runs by itself, in real time."""

    def __init__(self, clock=None):
        self._clock, self._lock, self._ended = clock or time.monotonic, threading.RLock(), threading.Event()
        self._thread = None if clock else threading.Thread(target=self._run, daemon=True)
        self._folder = tempfile.TemporaryDirectory()
        self.port = str(Path(self._folder.name, "motors"))
        self.received = b""
        self.timeouts = 0  # How often its own timeout has stopped a turning motor.
        self.stored_writes = 0  # To EEPROM or flash.
        self._ends = ()
        self.power_on()
        self.plug()

    def __enter__(self):
        if self._thread:
            self._thread.start()
        return self

    def __exit__(self, *_):
        self._ended.set()
        if self._thread:
            self._thread.join()
        self.unplug()
        self._folder.cleanup()

    def plug(self):
        with self._lock:
            self._ends = os.openpty()
            tty.setraw(self._ends[1])
            os.symlink(os.ttyname(self._ends[1]), self.port)

    def unplug(self):
        """The controller keeps its battery, and so whatever it was doing."""
        with self._lock:
            Path(self.port).unlink(missing_ok=True)
            for end in self._ends:
                os.close(end)
            self._ends = ()

    def power_off(self):
        with self._lock:
            self._powered = False
            self._reset()

    def power_on(self):
        with self._lock:
            self._powered = True
            self._reset()

    def pump(self):
        with self._lock:
            self._advance(self._clock())
            while self._ends and select.select(self._ends[:1], [], [], 0)[0]:
                data = os.read(self._ends[0], 4096)
                self.received += data
                if self._powered and (reply := self.feed(data)):
                    os.write(self._ends[0], reply)

    def _say(self, data):
        """Send unasked. What nobody reads is lost."""
        if self._ends and data and select.select([], self._ends[:1], [], 0)[1]:
            os.write(self._ends[0], data)

    def _run(self):
        while not self._ended.wait(0.005):
            self.pump()
