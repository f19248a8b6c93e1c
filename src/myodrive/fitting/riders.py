"""The folder of riders. A name is only ever text in a file: a rider's folder is called by an id."""

import itertools
import os
import re
import unicodedata
from pathlib import Path
from typing import Any

from myodrive.errors import InputError
from myodrive.fitting.folder import data_folder, delete, explained, inside, make_folder, names_in
from myodrive.fitting.rider import RIDERS, Rider

MAX_RIDERS, MAX_NAME_CHARACTERS = 1000, 100


class Riders:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = Path(os.path.abspath(os.path.expanduser(folder or data_folder())))

    def listing(self) -> list[dict[str, Any]]:
        riders = [Rider(self.folder, name).identity() for name in self._ids()]
        return sorted(riders, key=lambda rider: (rider["name"].casefold(), rider["id"]))

    def get(self, rider_id: str) -> Rider:
        if rider_id not in self._ids():
            raise InputError(f"there is no rider {rider_id!r:.50}; choose one from the list")
        inside(self.folder, RIDERS, rider_id)
        return Rider(self.folder, rider_id)

    def find(self, name_or_id: str) -> Rider:
        riders = self.listing()
        for rider in riders:
            if name_or_id.casefold() in (rider["id"], rider["name"].casefold()):
                return self.get(rider["id"])
        known = ", ".join(rider["name"] for rider in riders) or "none"
        raise InputError(
            f"'{self.folder}' has no rider '{name_or_id}' (it has {known:.200}); add one in the console, or give --data"
        )

    def add(self, name: str) -> Rider:
        name = self._free_name(name)
        if len(self._ids()) >= MAX_RIDERS:
            raise InputError(
                f"the folder has {MAX_RIDERS} riders, which is the most; remove one, or use another folder"
            )
        with explained(self.folder):  # What is kept here is about people's health.
            make_folder(self.folder)
            (parent := inside(self.folder, RIDERS)).mkdir(0o700, exist_ok=True)
            letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
            stem = "-".join(re.findall(r"[a-z0-9]+", letters))[:30].strip("-") or "rider"
            path = next(p for n in itertools.count(1) if not os.path.lexists(p := parent / f"{stem}-{n}"))
            path.mkdir()
        rider = Rider(self.folder, path.name)
        try:
            rider.write_name(name)
        except InputError:
            delete(parent, path.name)
            raise
        return rider

    def rename(self, rider_id: str, name: str) -> None:
        self.get(rider_id).write_name(self._free_name(name, rider_id))

    def remove(self, rider_id: str) -> None:
        if rider_id not in self._ids():
            raise InputError(f"there is no rider {rider_id!r:.50}; choose one from the list")
        delete(inside(self.folder, RIDERS), rider_id)

    def _ids(self) -> list[str]:
        parent = inside(self.folder, RIDERS)
        return [name for name in names_in(parent) if name.isprintable() and not os.path.isfile(parent / name)]

    def _free_name(self, typed: str, own_id: str = "") -> str:
        name = unicodedata.normalize("NFC", " ".join(typed.split())) if isinstance(typed, str) else ""
        if not 1 <= len(name) <= MAX_NAME_CHARACTERS or any(unicodedata.category(c) in ("Cc", "Cs") for c in name):
            raise InputError(f"a rider's name must be 1 to {MAX_NAME_CHARACTERS} characters of text; type it again")
        if any(rider["name"] == name and rider["id"] != own_id for rider in self.listing()):
            raise InputError(f"there is already a rider called '{name}'; choose that one, or add something to the name")
        return name
