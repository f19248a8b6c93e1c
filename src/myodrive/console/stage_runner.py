"""Keeps one stage's nodes running, and says when one of them has ended."""

import asyncio
import signal
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from myodrive.console.link import Link
from myodrive.console.stages import SIGNAL, StageGraphs
from myodrive.errors import one_line
from myodrive.graph.description import LEADING_NODES, Graph
from myodrive.graph.runner import end_graph, start_companion, start_node
from myodrive.processes import Process

STARTING, RUNNING, FAILED, ENDED = "starting", "running", "failed", "ended"


class StageRunner:
    def __init__(self, graphs: StageGraphs, folder: Path, open_link: Callable[[Graph], Link]) -> None:
        self.graphs, self.open_link, self._folder = graphs, open_link, folder
        self.stage, self.status, self.problem = SIGNAL, STARTING, ""
        self.graph: Graph | None = None
        self._running: Graph  # Of the processes, while there are any.
        self._processes: dict[str, Process] = {}
        self._watched: set[str] = set()
        # A child is ended when the thread that started it ends, so this one lasts.
        self._thread = ThreadPoolExecutor(1, "stages")

    async def start(self, stage: str, graph: Graph) -> None:
        """The last stage's nodes have ended before the first of this one starts."""
        self.stage, self.status, self.problem, self.graph, self._watched = stage, STARTING, "", graph, set()
        try:
            await asyncio.wrap_future(self._thread.submit(self._replace, graph))
        except OSError as error:
            self.fail(f"the nodes could not be started: {error.strerror}; free some memory or disk space")
        else:
            self._watched = set(graph.processes)

    def watch(self, up: set[str]) -> None:
        """`up` are the nodes that are at work."""
        if self.status == STARTING and self._watched and self.graph and up >= self.graph.nodes.keys():
            self.status = RUNNING
        for name in sorted(self._watched):
            if (code := self._processes[name].poll()) is None:
                continue
            if name == "recorder":
                self._watched.remove(name)
                self.problem = f"nothing more is recorded: {self._last_words(name, code)}"
            elif code == 0 and name in LEADING_NODES:
                return self.fail(f"{name} has come to its end, so the others were ended too", ENDED)
            else:
                return self.fail(self._last_words(name, code))
        return None

    async def end(self) -> None:
        self.status, self.problem, self._watched = STARTING, "", set()
        await asyncio.wrap_future(self._thread.submit(self._replace, None))

    def fail(self, problem: str, status: str = FAILED) -> None:
        self.status, self.problem, self._watched = status, problem, set()
        print(f"myodrive: {problem}", file=sys.stderr)
        self._thread.submit(self._replace, None)

    def _replace(self, graph: Graph | None) -> None:
        if self._processes:
            end_graph(self._running, self._processes)
        self._processes = {}
        if graph is None:
            return
        self._running = graph
        for name in graph.processes:
            with (self._folder / f"{name}.log").open("wb") as log:
                self._processes[name] = start_node(graph, name, self._folder, log)
        for companion in graph.companions:
            self._processes[companion.name] = start_companion(graph, companion, self._folder)

    def _last_words(self, name: str, code: int) -> str:
        nodes = self._running.processes[name]
        who = name if len(nodes) == 1 else f"the process of {', '.join(nodes)}"
        if code < 0:
            return f"{who} was ended by {signal.Signals(-code).name}"
        said = (self._folder / f"{name}.log").read_text(errors="replace").strip().rpartition("\n")[2]
        return one_line(f"{who} has ended: {said.removeprefix(f'{name}: ') or 'it gave no reason'}")
