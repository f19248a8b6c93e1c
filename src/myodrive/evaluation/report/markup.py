"""Builds HTML in which any plain string is escaped, so that nothing from a file can become markup."""

import html
from collections.abc import Iterable, Sequence

from myodrive.errors import one_line

_VOID = {"img", "meta"}
_UNFOLDED_ROWS = 15


class Markup(str):
    """Text that is HTML already."""


def tag(name: str, /, *children: str, **attributes: str) -> Markup:
    """An attribute's name may end in `_` to avoid a keyword, and has `_` for `-`."""
    listed = "".join(f' {key.strip("_").replace("_", "-")}="{_text(value)}"' for key, value in attributes.items())
    inside = "".join(child if isinstance(child, Markup) else _text(child) for child in children)
    return Markup(f"<{name}{listed}>" + ("" if name in _VOID else f"{inside}</{name}>\n"))


def note(text: str) -> Markup:
    return tag("p", text, class_="note")


def table(header: Sequence[str], rows: Iterable[Sequence[str]], kind: str = "") -> Markup:
    """The first cell of a row is its title. Any other that is `Markup` must be a whole `td`."""
    head = [tag("thead", tag("tr", *(tag("th", cell, scope="col") for cell in header)))] if header else []
    body = [
        tag("tr", tag("th", title, scope="row"), *(c if isinstance(c, Markup) else tag("td", c) for c in cells))
        for title, *cells in rows
    ]
    return tag("div", tag("table", *head, tag("tbody", *body), class_=kind), class_="scroll")


def listing(what: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Markup:
    """A table of events, which starts folded when it is long."""
    if not rows:
        return tag("p", f"No {what}.")
    unfolded = {"open": ""} if len(rows) <= _UNFOLDED_ROWS else {}
    return tag("details", tag("summary", f"All {what} ({len(rows)})"), table(header, rows), **unfolded)


def _text(text: str) -> str:
    return html.escape(one_line(text))
