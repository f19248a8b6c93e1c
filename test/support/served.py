"""A console's server on loopback, in the test's process, for a graph that the test plays by hand."""

from collections import deque
from contextlib import AsyncExitStack, contextmanager
from pathlib import Path
from types import SimpleNamespace

from myodrive.console.access import Access
from myodrive.console.link import SUPERVISOR, Heard
from myodrive.console.server import listen, serving
from myodrive.console.session import Session
from myodrive.devices.synthetic import SyntheticMuscles
from myodrive.fitting.riders import Riders
from myodrive.signal.stream import Block
from support.console import Background


class PlayedLink:
    """Notes all that the console tells the graph."""

    def __init__(self):
        self.muscles, self._blocks, self._time_s = SyntheticMuscles("armband", 3), deque(), 0.0
        self.heard = Heard({"emg_driver", SUPERVISOR, "simulator"}, info=self.muscles.info, state="parked: startup")
        self.heard.parameters = {"emg_driver": {"source": "synthetic"}, SUPERVISOR: {"task": "gesture"}}
        self.stops, self.gestures, self.calls = 0, ["rest"], []

    def play(self, duration_s):
        self._blocks.append(Block(self._time_s, self.muscles.emit("rest", round(duration_s * self.muscles.info.rate))))
        self._time_s += duration_s

    def poll(self):
        return [self._blocks.popleft() for _ in range(len(self._blocks))]

    def press_stop(self):
        self.stops += 1

    def choose_gesture(self, gesture):
        self.gestures.append(gesture)

    async def call(self, service):
        self.calls.append(service)


@contextmanager
def served(host="127.0.0.1"):
    """`host` is what the console believes that it listens on. Its socket is on loopback in any case."""
    background, stack, access = Background(), AsyncExitStack(), Access(host)
    session, listener = Session(Riders(Path("data").absolute()), PlayedLink()), listen("127.0.0.1", 0)
    background.run(stack.enter_async_context(serving(session, listener, access)))
    try:
        yield SimpleNamespace(port=listener.getsockname()[1], session=session, link=session.link, token=access.token)
    finally:
        background.run(stack.aclose())
        background.close()
