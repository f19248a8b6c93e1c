"""What a page can ask for. Each action takes the fields of the request, and returns those of the answer."""

import asyncio
import math
import time
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote

from myodrive.console.drive_view import state_of
from myodrive.console.session import Session
from myodrive.console.stages import SIGNAL, STAGES
from myodrive.console.switching import adopt_settings, enter
from myodrive.console.takes import LiveTake
from myodrive.console.threads import off_loop
from myodrive.control.state import Mode
from myodrive.decoding.profile import Profile
from myodrive.decoding.profile_file import load_profile
from myodrive.errors import InputError, suggest
from myodrive.fitting.gestures import GESTURE_SETS, words_for
from myodrive.fitting.protocols import make_protocol, offered_protocols
from myodrive.fitting.rider import Rider
from myodrive.fitting.sitting import Sitting
from myodrive.signal.stream import SignalInfo

T = TypeVar("T")
Fields = dict[str, Any]
Action = Callable[[Fields], Awaitable[Fields | None]]


class Actions:
    def __init__(self, session: Session) -> None:
        self._session, self._riders = session, session.riders
        self._changing, self._reporting = asyncio.Lock(), asyncio.Lock()
        at_once = (self.stop, self.park, self.wake, self.reset, self.riders, self.rider, self.protocols, self.report)
        in_turn = (
            *(self.stage, self.settings, self.add_rider, self.choose_rider, self.rename_rider, self.remove_rider),
            *(self.remove, self.take, self.pause, self.resume, self.redo, self.close_take, self.calibrate),
        )
        self.by_name: dict[str, Action] = {action.__name__: action for action in at_once}
        self.by_name |= {action.__name__: self._in_turn(action) for action in in_turn}

    async def stop(self, _: Fields) -> None:
        self._session.stop()

    async def park(self, _: Fields) -> None:
        await self._ask("park")

    async def wake(self, _: Fields) -> None:
        if self._session.stop_pending or self._session.switching:
            raise InputError("the chair is being stopped or started; try again in a moment")
        await self._ask("wake")

    async def reset(self, _: Fields) -> None:
        await self._ask("reset")

    async def stage(self, fields: Fields) -> None:
        if (stage := _field(fields, "stage", str)) not in STAGES:
            raise InputError(f"there is no stage {stage!r:.40}; {suggest(stage, STAGES)}")
        if stage != self._session.stage or self._session.is_down:
            await enter(self._session, stage)

    async def settings(self, fields: Fields) -> Fields:
        settings = await off_loop(self._chosen().save_settings, _field(fields, "changes", dict))
        await adopt_settings(self._session)
        return {"settings": settings, "notice": self._session.notice}

    async def riders(self, _: Fields) -> Fields:
        return {"riders": await off_loop(self._riders.listing)}

    async def rider(self, fields: Fields) -> Fields:
        return await off_loop(self._named(fields).listing)

    async def add_rider(self, fields: Fields) -> Fields:
        rider = await off_loop(self._riders.add, _field(fields, "name", str))
        await self._choose(rider)
        return rider.identity()

    async def choose_rider(self, fields: Fields) -> None:
        if not self._is_chosen(rider := self._named(fields)):
            await self._choose(rider)

    async def rename_rider(self, fields: Fields) -> None:
        await off_loop(self._riders.rename, (rider := self._named(fields)).id, _field(fields, "name", str))
        if self._is_chosen(rider):
            self._session.rider = rider.identity()
        self._session.revision += 1

    async def remove_rider(self, fields: Fields) -> None:
        if self._is_chosen(rider := self._named(fields)):
            await self._release_files()
            await self._choose(None)
        await off_loop(self._riders.remove, rider.id)
        self._session.revision += 1

    async def remove(self, fields: Fields) -> None:
        rider, kind, name = self._named(fields), _field(fields, "kind", str), _field(fields, "name", str)
        in_use = (self._session.recording, self._session.take and self._session.take.recording)
        if self._is_chosen(rider) and (name in in_use or kind == "profiles"):
            await self._release_files()
        await off_loop(rider.remove, kind, name)
        self._session.revision += 1

    async def protocols(self, _: Fields) -> Fields:
        offered = offered_protocols(self._signal(), (await off_loop(self._base))[1])
        gestures = {name for each in (*GESTURE_SETS.values(), *(row["gestures"] for row in offered)) for name in each}
        return {"protocols": offered, "gesture_sets": GESTURE_SETS, "words": {g: words_for(g) for g in gestures}}

    async def take(self, fields: Fields) -> None:
        rider, info, name = self._chosen(), self._signal(), _field(fields, "protocol", str)
        base_name, base = await off_loop(self._base) if name == "refit" else (None, None)
        protocol = make_protocol(name, info, _names(fields, "gestures"), base)
        await self._prepare_for_cues()
        await self.close_take({})
        self._session.take = await off_loop(LiveTake, rider, protocol, info, base_name)

    async def pause(self, _: Fields) -> None:
        await self._take().change(Sitting.pause)

    async def resume(self, _: Fields) -> None:
        await self._go_on(Sitting.resume)

    async def redo(self, fields: Fields) -> None:
        at_s = fields.get("at_s")
        if at_s is not None and not (isinstance(at_s, int | float) and 0 <= at_s < math.inf):
            raise InputError("at_s must be a time in the recording")
        await self._go_on(lambda sitting: sitting.redo(at_s))
        self._session.review = None

    async def close_take(self, _: Fields) -> None:
        take, self._session.take, self._session.review = self._session.take, None, None
        if take:
            await take.close()
            self._session.revision += 1

    async def calibrate(self, fields: Fields) -> Fields:
        session, base = self._session, None
        if session.cueing:
            raise InputError("the recording is still going on; let it finish, or pause it")
        if "recording" in fields:
            recording, task = _field(fields, "recording", str), _field(fields, "task", str)
        else:
            recording, task, base = self._take().recording, self._take().task, self._take().base
        session.calibrating = True
        try:
            review = await off_loop(self._chosen().calibrate, recording, task, base, _names(fields, "channels"))
        finally:
            session.calibrating = False
        session.review = review
        if review["ok"]:
            await adopt_settings(session)
        return review

    async def report(self, fields: Fields) -> Fields:
        rider_id, name = _field(fields, "id", str), _field(fields, "name", str)
        await self.report_file(rider_id, name)
        self._session.revision += 1
        return {"url": f"/reports/{quote(rider_id, safe='')}/{quote(name, safe='')}"}

    async def report_file(self, rider_id: str, name: str) -> Path:
        rider = self._riders.get(rider_id)
        if self._is_chosen(rider) and name == self._session.recording and not self._session.is_down:
            raise InputError("this drive is still being recorded; leave Drive first")
        async with self._reporting:
            return await off_loop(rider.report, name)

    def _in_turn(self, action: Action) -> Action:
        async def after_the_others(fields: Fields) -> Fields | None:
            async with self._changing:
                return await action(fields)

        return after_the_others

    async def _ask(self, service: str) -> None:
        if self._session.cueing and service != "park":
            raise InputError("nothing may move while cues are being followed; pause the recording first")
        if self._session.stage == SIGNAL or self._session.is_down:
            raise InputError("no chair is running; go to Practise or Drive")
        await self._session.link.call(service)

    async def _choose(self, rider: Rider | None) -> None:
        await self.close_take({})
        self._session.rider = rider.identity() if rider else None
        await adopt_settings(self._session)

    async def _release_files(self) -> None:
        await self.close_take({})
        if self._session.runner and self._session.stage != SIGNAL:
            await enter(self._session, SIGNAL)

    async def _go_on(self, step: Callable[[Sitting], None]) -> None:
        take = self._take()
        if take.info != self._signal():
            raise InputError("the sensor's signal has changed since this recording began; start another")
        await self._prepare_for_cues()
        await take.change(step)

    async def _prepare_for_cues(self) -> None:
        session = self._session
        if session.runner:
            await self.stage({"stage": SIGNAL})
        elif "virtual_rider" in session.link.heard.nodes:
            raise InputError("the virtual rider makes this graph's gestures; launch it with without:=virtual_rider")
        elif (state := state_of(session.link.heard)) and state.mode is Mode.DRIVING:
            raise InputError("the chair is awake; park it first")
        session.seen_s = time.monotonic()

    def _base(self) -> tuple[str | None, Profile | None]:
        """Return the rider's gesture profile and its name, if there is one to refit."""
        with suppress(InputError, KeyError):
            name = (rider := self._chosen()).settings()["profile"]
            return name, load_profile(rider.path("profiles", name))
        return None, None

    def _signal(self) -> SignalInfo:
        if not self._session.view:
            raise InputError("there is no signal yet; check the sensor")
        return self._session.view.info

    def _take(self) -> LiveTake:
        if not self._session.take:
            raise InputError("nothing is being recorded; start a recording first")
        return self._session.take

    def _chosen(self) -> Rider:
        if not self._session.rider:
            raise InputError("no rider is chosen; choose or add one first")
        return self._riders.get(self._session.rider["id"])

    def _named(self, fields: Fields) -> Rider:
        return self._riders.get(_field(fields, "id", str))

    def _is_chosen(self, rider: Rider) -> bool:
        return bool(self._session.rider and self._session.rider["id"] == rider.id)


def _field(fields: Fields, name: str, kind: type[T]) -> T:
    if not isinstance(value := fields.get(name), kind):
        raise InputError(f"the request has no proper '{name}'; reload the page")
    return value


def _names(fields: Fields, name: str) -> list[str]:
    return [str(each) for each in _field({name: []} | fields, name, list)]
