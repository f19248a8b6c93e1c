"""The two ways to run a console: starting the graphs itself, or as one node of a graph."""

import asyncio
import signal
import socket
import threading
from collections.abc import Callable

from myodrive.console.access import Access
from myodrive.console.link import Link
from myodrive.console.server import address_of, serving
from myodrive.console.session import Session
from myodrive.console.stage_runner import StageRunner
from myodrive.console.stages import SIGNAL
from myodrive.console.switching import come_to_rest
from myodrive.fitting.riders import Riders
from myodrive.graph.description import Graph


async def run_with_stages(
    runner: StageRunner,
    first: Graph,
    riders: Riders,
    listener: socket.socket,
    host: str,
    on_ready: Callable[[str], None],
) -> None:
    """Serve until Ctrl-C."""
    ending, access = asyncio.Event(), Access(host)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, ending.set)
    session = Session(riders, runner.open_link(first), runner)
    try:
        await runner.start(SIGNAL, first)
        async with serving(session, listener, access) as ticking:
            ticking.add_done_callback(lambda _: ending.set())
            on_ready(_announce(listener, access))
            await ending.wait()
            await come_to_rest(session)
    finally:
        await runner.end()
        session.link.close()


async def run_in_graph(link: Link, listener: socket.socket, host: str, ending: threading.Event) -> None:
    access = Access(host)
    async with serving(Session(Riders(), link), listener, access) as ticking:
        _announce(listener, access)
        while not ending.is_set() and not ticking.done():
            await asyncio.sleep(0.2)


def _announce(listener: socket.socket, access: Access) -> str:
    address = address_of(listener, access)
    print(f"The console is at {address}", flush=True)
    return address
