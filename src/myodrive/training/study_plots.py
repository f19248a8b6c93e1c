"""The facial paper's two pictures of a search: parallel coordinates, and accuracy against learning rate."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib.style
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from myodrive.files import atomic_write
from myodrive.training.cnn import SEARCH_SPACE
from myodrive.training.study import Trial

_ACCURACY = "accuracy on held-out repetitions (%)"


def save_study_plots(trials: Sequence[Trial], path: Path) -> None:
    ranked = sorted(trials, key=lambda trial: trial.accuracy)
    with matplotlib.style.context("default"), atomic_write(path) as scratch:
        figure = Figure(figsize=(11, 8), layout="constrained")
        _parallel_coordinates(figure, ranked)
        _learning_rates(figure, ranked)
        figure.savefig(scratch, format="png", dpi=110)


def _parallel_coordinates(figure: Figure, ranked: Sequence[Trial]) -> None:
    axes = figure.add_subplot(2, 1, 1, title="Settings of each trial; the best is the thick line")
    heights = [
        [values.index(trial.settings[name]) / (len(values) - 1) for name, values in SEARCH_SPACE.items()]
        for trial in ranked
    ]
    lines = LineCollection([list(enumerate(row)) for row in heights], linewidths=[1] * (len(ranked) - 1) + [4])
    lines.set_array([trial.accuracy for trial in ranked])
    axes.add_collection(lines)
    for column, values in enumerate(SEARCH_SPACE.values()):
        axes.axvline(column, color="0.6", linewidth=0.8)
        for height, value in zip(np.linspace(0, 1, len(values)), values, strict=True):
            axes.text(column, height, f"{value:g}", ha="center", va="center", size=8, backgroundcolor="white")
    axes.set_xticks(range(len(SEARCH_SPACE)), list(SEARCH_SPACE), size=9)
    axes.set(xlim=(-0.3, len(SEARCH_SPACE) - 0.7), ylim=(-0.07, 1.07), yticks=[], frame_on=False)
    figure.colorbar(lines, ax=axes, label=_ACCURACY)


def _learning_rates(figure: Figure, ranked: Sequence[Trial]) -> None:
    axes = figure.add_subplot(2, 1, 2, xscale="log", xlabel="learning rate", ylabel=_ACCURACY)
    axes.scatter([trial.settings["learning_rate"] for trial in ranked], [trial.accuracy for trial in ranked], alpha=0.6)
    rates = SEARCH_SPACE["learning_rate"]
    axes.set_xticks(rates, [f"{rate:g}" for rate in rates])
    axes.set_xlim(min(rates) / 2, max(rates) * 2)
    axes.minorticks_off()
