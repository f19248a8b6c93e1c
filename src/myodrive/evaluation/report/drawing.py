"""What the report's pictures share: colours, plain text, columns of time, and being embedded."""

import base64
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure

from myodrive.errors import one_line
from myodrive.evaluation.report.markup import Markup, tag
from myodrive.signal.recording import Recording
from myodrive.signal.stream import Array

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, VERMILLION, GREY = "#0072B2", "#D55E00", "#C4C4C4"
_COLOURS = (BLUE, "#E69F00", "#009E73", "#CC79A7", "#000000", "#56B4E9", VERMILLION)
_DASHES = ("-", "--", "-.", ":")
WIDTH_IN, _DPI = 9.0, 140
_STYLE = {"axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False, "axes.titlesize": 11}


@contextmanager
def house_style() -> Iterator[None]:
    """Set a user's matplotlibrc aside: it could send names through TeX."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def new_figure(height_in: float) -> Figure:
    return Figure(figsize=(WIDTH_IN, height_in), layout="constrained")


def line_style(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "linestyle": _DASHES[index % len(_DASHES)]}


def plain(name: str, most: int = 22) -> str:
    """Return a name that matplotlib draws as it is, shortened in the middle so that it leaves room for the plot."""
    text = one_line(name)
    if len(text) > most:
        text = text[: most // 3] + "\N{HORIZONTAL ELLIPSIS}" + text[most // 3 + 1 - most :]
    return text.replace("$", r"\$")


def picture(figure: Figure, description: str) -> Markup:
    png = io.BytesIO()
    figure.savefig(png, format="png", dpi=_DPI, bbox_inches="tight", metadata={"Software": None})
    return tag("img", src=f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}", alt=description)


class Columns:
    """Cuts a recording's time into equal columns, so that an hour costs no more to draw than a minute."""

    def __init__(self, recording: Recording, most: int, least_s: float = 0.0) -> None:
        step_s = 1 / recording.info.rate
        start_s, end_s = recording.times.min(), recording.times.max() + step_s
        self.count = int(np.clip((end_s - start_s) / max(least_s, 2 * step_s), 1, most))
        self.edges = np.linspace(start_s, end_s, self.count + 1)

    def of(self, times: Array) -> Array:
        return (np.searchsorted(self.edges, times, "right") - 1).clip(0, self.count - 1)
