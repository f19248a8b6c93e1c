"""Stopping, waking, and choosing the stage and its settings."""

from myodrive.console.actions.fields import Fields, chosen_rider, field
from myodrive.console.session import Session
from myodrive.console.stages import SIGNAL, STAGES
from myodrive.console.switching import adopt_settings, enter
from myodrive.console.threads import off_loop
from myodrive.errors import InputError, suggest


async def stop(session: Session, _: Fields) -> None:
    session.stop()


async def park(session: Session, _: Fields) -> None:
    await _ask(session, "park")


async def wake(session: Session, _: Fields) -> None:
    if session.stop_pending or session.switching:
        raise InputError("the chair is being stopped or started; try again in a moment")
    await _ask(session, "wake")


async def reset(session: Session, _: Fields) -> None:
    await _ask(session, "reset")


async def stage(session: Session, fields: Fields) -> None:
    if (stage := field(fields, "stage", str)) not in STAGES:
        raise InputError(f"there is no stage {stage!r:.40}; {suggest(stage, STAGES)}")
    if stage != session.stage or session.is_down:
        await enter(session, stage)


async def settings(session: Session, fields: Fields) -> Fields:
    settings = await off_loop(chosen_rider(session).save_settings, field(fields, "changes", dict))
    await adopt_settings(session)
    return {"settings": settings, "notice": session.notice}


async def _ask(session: Session, service: str) -> None:
    if session.cueing and service != "park":
        raise InputError("nothing may move while cues are being followed; pause the recording first")
    if session.stage == SIGNAL or session.is_down:
        raise InputError("no chair is running; go to Practise or Drive")
    await session.link.call(service)
