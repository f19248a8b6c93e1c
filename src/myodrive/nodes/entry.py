"""Runs one node: the one that this executable is named after, or that its first argument names."""

import importlib
import os
import signal
import sys
import threading
from pathlib import Path

from myodrive.errors import MyodriveError, one_line
from myodrive.graph.discovery import DISCOVERY_VARIABLE, discovery_environment


def main(name: str = "") -> int:
    name = name or Path(sys.argv[0]).stem
    # Before the slow imports, so that an early Ctrl-C is as clean as a late one.
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stop.set())
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle threads spin, and these matrices are tiny.
    try:
        os.environ.update(discovery_environment(os.environ.get(DISCOVERY_VARIABLE, "localhost")))
        return _run(name, stop)
    except MyodriveError as error:
        print(f"{name}: {one_line(error)}", file=sys.stderr)
        return error.exit_code


def _run(name: str, stop: threading.Event) -> int:
    import rclpy
    from rclpy.signals import SignalHandlerOptions

    from myodrive.nodes.spinning import spin

    node_class = getattr(importlib.import_module(f"myodrive.nodes.{name}"), name.title().replace("_", "") + "Node")
    # rclpy's own handlers would shut the context down before the last command could be sent.
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    try:
        return spin(node_class(name), stop)
    finally:
        rclpy.shutdown()


if __name__ == "__main__":
    sys.exit(main(sys.argv.pop(1)))
