"""Reads what a request names."""

from typing import Any, TypeVar

from myodrive.console.session import Session
from myodrive.errors import InputError
from myodrive.fitting.rider import Rider

T = TypeVar("T")
Fields = dict[str, Any]


def field(fields: Fields, name: str, kind: type[T]) -> T:
    if not isinstance(value := fields.get(name), kind):
        raise InputError(f"the request has no proper '{name}'; reload the page")
    return value


def names(fields: Fields, name: str) -> list[str]:
    return [str(each) for each in field(fields, name, list)] if name in fields else []


def chosen_rider(session: Session) -> Rider:
    if not session.rider:
        raise InputError("no rider is chosen; choose or add one first")
    return session.riders.get(session.rider["id"])
