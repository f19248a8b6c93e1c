"""Every action by name, and which of them must wait for each other."""

from collections.abc import Awaitable, Callable

from myodrive.console.actions import calibrating, driving, riders
from myodrive.console.actions.fields import Fields
from myodrive.console.session import Session

Action = Callable[[Session, Fields], Awaitable[Fields | None]]
_AT_ONCE: tuple[Action, ...] = (
    *(driving.stop, driving.park, driving.wake, driving.reset),
    *(riders.riders, riders.rider, riders.report, calibrating.protocols),
)
_IN_TURN: tuple[Action, ...] = (
    *(driving.stage, driving.settings),
    *(riders.add_rider, riders.choose_rider, riders.rename_rider, riders.remove_rider, riders.remove),
    *(calibrating.take, calibrating.pause, calibrating.resume, calibrating.redo),
    *(calibrating.close_take, calibrating.calibrate),
)
ACTIONS = {action.__name__: action for action in (*_AT_ONCE, *_IN_TURN)}


async def perform(name: str, session: Session, fields: Fields) -> Fields | None:
    if (action := ACTIONS[name]) in _AT_ONCE:
        return await action(session, fields)
    async with session.changing:
        return await action(session, fields)
