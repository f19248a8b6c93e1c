"""Contour maps of a grid, for each class."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from myodrive.evaluation.report.drawing import GREY, new_figure, plain
from myodrive.signal.maps import filled, laid_out, normalised
from myodrive.signal.stream import Array, SignalInfo

MOST_CLASSES = 32
_PADS_A_ROW = 8


class ClassLevels:
    """Gathers each channel's RMS under each label, a block at a time."""

    def __init__(self, labels: Array, scored: Array, names: list[str]) -> None:
        self._labels, self._scored = labels, scored
        self._sums: dict[str, Array] = dict.fromkeys(names[:MOST_CLASSES], np.zeros((2, 1)))

    def add(self, rows: slice, filtered: Array) -> None:
        for name in self._sums.keys() & set(self._labels[rows]):
            samples = filtered[(self._labels[rows] == name) & self._scored[rows]].astype(float)
            self._sums[name] = self._sums[name] + [np.nansum(samples**2, axis=0), np.isfinite(samples).sum(axis=0)]

    def rms(self) -> dict[str, Array]:
        """Return (channels,) for each label that had some signal."""
        return {
            name: np.sqrt(sums / np.maximum(counts, 1)) for name, (sums, counts) in self._sums.items() if sums.any()
        }


def contour_maps(info: SignalInfo, rms: dict[str, Array]) -> Figure:
    """Colours are shared, in percent of each class's mean. That hides strength, so the titles give it."""
    levels = {name: filled(each, info.grid) for name, each in rms.items()}
    maps = {name: laid_out(normalised(each), info.grid) for name, each in levels.items()}
    pads = next(iter(maps.values()))
    rows, columns = pads[0].shape
    across = min(len(maps), _PADS_A_ROW // len(pads))
    down = math.ceil(len(maps) / across)
    figure = new_figure(down * (0.9 + min(2.6, 7.5 / across / len(pads) * rows / columns)))
    panels = figure.subplots(down, across, squeeze=False).ravel()
    highest = max(np.nanmax(np.hstack(each)) for each in maps.values())
    steps = MaxNLocator(12).tick_values(0, max(highest, 100))
    for axes, (name, shown) in zip(panels, maps.items(), strict=False):
        for index, pad in enumerate(shown):
            # Each edge is repeated half a place out, so that even a single row has an area.
            x, y = (np.r_[0.5, 1 : size + 1, size + 0.5] for size in (columns, rows))
            x, surface = x + index * (columns + 1), np.pad(pad, 1, "edge")
            contours = axes.contourf(x, y, surface, steps)
            row, column = np.nonzero(np.isfinite(pad))
            axes.plot(x[column + 1], y[row + 1], ".", color="white", markersize=1.5)
        axes.set(aspect="equal", xticks=[], yticks=sorted({1, rows}), ylim=(rows + 0.5, 0.5), facecolor=GREY)
        axes.set_title(f"{plain(name, 14)}\n{levels[name].mean():.3g} {plain(info.unit, 8)}", fontsize=9)
    for axes in panels[len(maps) :]:
        axes.remove()
    figure.colorbar(contours, ax=list(panels[: len(maps)]), label="RMS, percent of the mean", shrink=0.85)
    return figure
