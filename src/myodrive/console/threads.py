"""Keeps slow work off the event loop, which must always be free to pass on a stop."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

T = TypeVar("T")


async def off_loop(work: Callable[..., T], *arguments: Any) -> T:
    """Unlike `asyncio.to_thread`, this does not keep Ctrl-C waiting for the work to end."""
    outcome: Future[T] = Future()
    outcome.set_running_or_notify_cancel()

    def run() -> None:
        try:
            outcome.set_result(work(*arguments))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return await asyncio.wrap_future(outcome)
