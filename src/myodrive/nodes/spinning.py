"""Spins a node until it is done or told to stop."""

import threading
from typing import Any

from rclpy.executors import SingleThreadedExecutor

from myodrive.nodes.base import BaseNode


def new_executor() -> Any:
    try:
        from rclpy.experimental import EventsExecutor  # Half the processor time, where the distribution has it.
    except ImportError:
        return SingleThreadedExecutor()
    return EventsExecutor()


def spin(node: BaseNode, stop: threading.Event) -> int:
    """Return the node's exit code."""
    executor = new_executor()
    try:
        node.announce()
        executor.add_node(node)
        while not stop.is_set() and node.exit_code is None and node.failure is None:
            executor.spin_once(timeout_sec=0.1)
    finally:
        node.close()
        executor.shutdown()
        node.destroy_node()
    if node.failure:
        raise node.failure
    return node.exit_code or 0
