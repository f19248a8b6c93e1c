"""One rider's recordings, profiles, settings and drives."""

import itertools
import json
import os
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from myodrive.errors import InputError, MyodriveError, one_line, suggest
from myodrive.fitting import contents, rider_settings
from myodrive.fitting.calibrating import Review, calibrate_take
from myodrive.fitting.folder import delete, files_of, inside, make_folder, names_in, read_json, write_json
from myodrive.fitting.protocols import check_protocol_name

FORMAT_VERSION = 1
RIDERS, RECORDINGS, PROFILES, DRIVES, REPORTS = "riders", "recordings", "profiles", "drives", "reports"
KINDS = (RECORDINGS, PROFILES, DRIVES)
MAX_OF_A_KIND = 1000
_IDENTITY = "rider.json"


class Rider:
    def __init__(self, root: Path, rider_id: str) -> None:
        self._root, self.id = root, rider_id

    @property
    def name(self) -> str:
        return self.identity()["name"]

    @property
    def settings_path(self) -> Path:
        return self._inside("settings.yaml")

    def identity(self) -> dict[str, str]:
        """A rider whose name is lost goes by the id, and keeps everything else."""
        try:
            name = read_json(self._inside(_IDENTITY)).get("name")
            if not isinstance(name, str) or not name or name.encode(errors="replace").decode() != name:
                raise InputError(f"{_IDENTITY} holds no name; rename the rider")
        except InputError as error:
            return {"id": self.id, "name": self.id, "problem": one_line(error)}
        return {"id": self.id, "name": name, "problem": ""}

    def write_name(self, name: str) -> None:
        path, kept = self._inside(_IDENTITY), {}
        with suppress(InputError):
            kept = read_json(path)
        write_json(path, {"format_version": FORMAT_VERSION} | kept | {"name": name})

    def listing(self) -> dict[str, Any]:
        try:
            settings = {"settings": self.settings(), "settings_problem": ""}
        except InputError as error:
            settings = {"settings": {}, "settings_problem": one_line(error)}
        items = {kind: contents.listed(self._inside(), kind) for kind in KINDS}
        for profile in items[PROFILES]:
            profile["review"] = self._note(f"{profile['name']}.json")
        for drive in items[DRIVES]:
            drive["summary"] = self._note(f"{drive['name']}.json")
        return self.identity() | settings | items

    def path(self, kind: str, name: str) -> Path:
        self._check_listed(kind, name)
        path = self._inside(kind, name)
        files_of(path)
        return path

    def remove(self, kind: str, name: str) -> None:
        self._check_listed(kind, name)
        if kind == PROFILES:
            with suppress(InputError):  # Settings that are damaged name no profile.
                if unset := {key: None for key in rider_settings.PROFILE_KEYS if self.settings().get(key) == name}:
                    self.save_settings(unset)
        delete(self._inside(kind), name)
        if kind != RECORDINGS:
            for suffix in (".json", ".html"):
                delete(self._inside(REPORTS), name + suffix)

    def new_recording(self, protocol: str) -> Path:
        check_protocol_name(protocol)
        return self._new(RECORDINGS, f"-{protocol}", ".csv")

    def new_drive(self) -> Path:
        return self._new(DRIVES, "", "")

    def calibrate(self, recording: str, task: str, base: str | None = None, channels: Sequence[str] = ()) -> Review:
        """Keep the profile and its review, and make it the one that the rider drives with."""
        out = self._new(PROFILES, "", ".profile")
        earlier = self.path(PROFILES, base) if base else None
        review = calibrate_take(self.path(RECORDINGS, recording), task, out, earlier, channels)
        review |= {"recording": recording, "profile": out.name if review["ok"] else None}
        if review["ok"]:
            review["advice"] += rider_settings.adopt(self.settings_path, out, task)
            write_json(self._report_path(f"{out.name}.json"), review)
        return review

    def report(self, drive: str) -> Path:
        """Return the drive's report. Drawing it takes seconds, so a process of its own does that."""
        bag, page = self.path(DRIVES, drive), self._report_path(f"{drive}.html")
        if page.is_file() and all(file.stat().st_mtime < page.stat().st_mtime for file in [bag, *files_of(bag)]):
            return page
        command = [sys.executable, "-m", "myodrive", "evaluate", str(bag), f"--report={page}", "--json"]
        ran = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
        if ran.returncode:
            cause = (ran.stderr.splitlines() or ["it was ended; try again"])[-1].removeprefix("myodrive: ")
            raise MyodriveError(f"no report could be made: {cause}")
        write_json(self._report_path(f"{drive}.json"), json.loads(ran.stdout)["drives"][0] | {"recording": drive})
        return page

    def settings(self) -> dict[str, Any]:
        return rider_settings.read(self.settings_path)

    def save_settings(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        rider_settings.save(self.settings_path, changes)
        return self.settings()

    def overrides(self) -> dict[str, Any]:
        """Return the settings as parameters for any graph."""
        settings = self.settings()
        paths = {key: str(self.path(PROFILES, settings[key])) for key in rider_settings.PROFILE_KEYS if key in settings}
        return settings | paths

    def _inside(self, *names: str) -> Path:
        return inside(self._root, RIDERS, self.id, *names)

    def _check_listed(self, kind: str, name: str) -> None:
        if kind not in KINDS:
            raise InputError(f"a rider has no {kind!r:.50}; {suggest(kind, KINDS)}")
        if name not in names_in(self._inside(kind)):
            raise InputError(f"{name!r:.80} is not among the rider's {kind}; choose one from the list")

    def _new(self, kind: str, tag: str, suffix: str) -> Path:
        folder = make_folder(self._inside(kind))
        if len(names_in(folder)) >= MAX_OF_A_KIND:
            raise InputError(f"the rider has {MAX_OF_A_KIND} {kind}, which is the most; remove some")
        stem = f"{datetime.now():%Y-%m-%d-%H%M%S}{tag}"
        paths = (folder / f"{stem}{f'-{count}' if count > 1 else ''}{suffix}" for count in itertools.count(1))
        return next(path for path in paths if not os.path.lexists(path))

    def _report_path(self, name: str) -> Path:
        make_folder(self._inside(REPORTS))
        return self._inside(REPORTS, name)

    def _note(self, name: str) -> dict[str, Any] | None:
        """What is in reports/ can be done without."""
        try:
            return read_json(self._inside(REPORTS, name))
        except InputError:
            return None
