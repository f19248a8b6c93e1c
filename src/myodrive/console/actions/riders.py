"""Riders, their files and their reports."""

import os
import sys
import threading
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from myodrive.console.actions.calibrating import close_take
from myodrive.console.actions.fields import Fields, field
from myodrive.console.session import Session
from myodrive.console.stages import SIGNAL
from myodrive.console.switching import adopt_settings, enter
from myodrive.console.threads import off_loop
from myodrive.errors import InputError
from myodrive.fitting.rider import Rider

_NICENESS = 10


async def riders(session: Session, _: Fields) -> Fields:
    return {"riders": await off_loop(session.riders.listing)}


async def rider(session: Session, fields: Fields) -> Fields:
    return await off_loop(_named(session, fields).listing)


async def add_rider(session: Session, fields: Fields) -> Fields:
    rider = await off_loop(session.riders.add, field(fields, "name", str))
    await _choose(session, rider)
    return rider.identity()


async def choose_rider(session: Session, fields: Fields) -> None:
    if not _is_chosen(session, rider := _named(session, fields)):
        await _choose(session, rider)


async def rename_rider(session: Session, fields: Fields) -> None:
    await off_loop(session.riders.rename, (rider := _named(session, fields)).id, field(fields, "name", str))
    if _is_chosen(session, rider):
        session.rider = rider.identity()
    session.revision += 1


async def remove_rider(session: Session, fields: Fields) -> None:
    if _is_chosen(session, rider := _named(session, fields)):
        await _release_files(session)
        await _choose(session, None)
    await off_loop(session.riders.remove, rider.id)
    session.revision += 1


async def remove(session: Session, fields: Fields) -> None:
    rider, kind, name = _named(session, fields), field(fields, "kind", str), field(fields, "name", str)
    in_use = (session.recording, session.take and session.take.recording)
    if _is_chosen(session, rider) and (name in in_use or kind == "profiles"):
        await _release_files(session)
    await off_loop(rider.remove, kind, name)
    session.revision += 1


async def report(session: Session, fields: Fields) -> Fields:
    rider_id, name = field(fields, "id", str), field(fields, "name", str)
    await report_file(session, rider_id, name)
    session.revision += 1
    return {"url": f"/reports/{quote(rider_id, safe='')}/{quote(name, safe='')}"}


async def report_file(session: Session, rider_id: str, drive: str) -> Path:
    rider = session.riders.get(rider_id)
    if _is_chosen(session, rider) and drive == session.recording and not session.is_down:
        raise InputError("this drive is still being recorded; leave Drive first")
    async with session.reporting:
        return await off_loop(_report_in_spare_time, rider, drive)


def _report_in_spare_time(rider: Rider, drive: str) -> Path:
    """A chair may be driving. The process that draws the report inherits this thread's low priority."""
    if sys.platform == "linux":
        with suppress(PermissionError):  # It is lower already.
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _NICENESS)
    return rider.report(drive)


async def _choose(session: Session, rider: Rider | None) -> None:
    await close_take(session, {})
    session.rider = rider.identity() if rider else None
    await adopt_settings(session)


async def _release_files(session: Session) -> None:
    await close_take(session, {})
    if session.runner and session.stage != SIGNAL:
        await enter(session, SIGNAL)


def _named(session: Session, fields: Fields) -> Rider:
    return session.riders.get(field(fields, "id", str))


def _is_chosen(session: Session, rider: Rider) -> bool:
    return bool(session.rider and session.rider["id"] == rider.id)
