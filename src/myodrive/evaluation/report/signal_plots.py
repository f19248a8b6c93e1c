"""Pictures of a signal before and after its filters."""

import numpy as np
from matplotlib.figure import Figure

from myodrive.evaluation.report.drawing import BLUE, GREY, new_figure, plain
from myodrive.evaluation.report.overview import Overview
from myodrive.signal.stream import SignalInfo

MOST_CHANNELS = 8
_RAW, _RANGE_DB = "0.35", 60


def waveforms(info: SignalInfo, raw: Overview, filtered: Overview) -> Figure:
    shown = np.linspace(0, len(info.channels) - 1, min(len(info.channels), MOST_CHANNELS)).round().astype(int)
    figure = new_figure(1.3 + 0.65 * len(shown))
    grid = figure.subplots(len(shown), 2, sharex=True, squeeze=False)
    unit = f" ({plain(info.unit)})" if info.unit else ""
    for column, (title, overview, colour) in enumerate([("raw", raw, _RAW), ("filtered", filtered, BLUE)]):
        edges = overview.columns.edges
        for axes, channel in zip(grid[:, column], shown, strict=True):
            low, high = overview.low[:, channel].repeat(2), overview.high[:, channel].repeat(2)
            axes.fill_between(edges.repeat(2)[1:-1], low, high, color=colour, linewidth=0.5)
            axes.tick_params(axis="y", labelsize=8)
        grid[0, column].set_title(title + unit)
        grid[-1, column].set(xlabel="time (s)", xlim=edges[[0, -1]])
    for axes, channel in zip(grid[:, 0], shown, strict=True):
        axes.set_ylabel(plain(info.channels[channel], 14), rotation=0, ha="right", va="center")
    figure.align_ylabels(grid[:, 0])
    return figure


def channel_map(info: SignalInfo, filtered: Overview) -> Figure:
    """Every channel of a grid at once, where a dead or noisy one shows as a stripe."""
    figure = new_figure(3.6)
    axes = figure.add_subplot(xlabel="time (s)", ylabel="channel number", facecolor=GREY)
    swing = (filtered.high - filtered.low).T
    top = np.nanpercentile(swing, 99) if np.isfinite(swing).any() else 1
    extent = (filtered.columns.edges[0], filtered.columns.edges[-1], len(swing) + 0.5, 0.5)
    image = axes.imshow(swing, aspect="auto", interpolation="nearest", extent=extent, vmin=0, vmax=top or 1)
    figure.colorbar(image, label="filtered, peak to peak" + (f" ({plain(info.unit)})" if info.unit else ""))
    return figure


def spectra(raw: Overview, filtered: Overview) -> Figure | None:
    """Return None where no stretch is long enough, or lively enough, to have a spectrum."""
    if not np.isfinite(raw.spectrum_db()).any():
        return None
    figure = new_figure(5.2)
    panels = figure.subplot_mosaic([["spectrum", "spectrum"], ["raw", "filtered"]])
    spectrum, highest_hz = panels["spectrum"], raw.frequencies[-1]
    spectrum.plot(raw.frequencies, raw.spectrum_db(), "--", color=_RAW, label="raw")
    spectrum.plot(filtered.frequencies, filtered.spectrum_db(), color=BLUE, label="filtered")
    spectrum.set(title="spectrum", xlabel="frequency (Hz)", ylabel="power density (dB)", xlim=(0, highest_hz))
    spectrum.legend()

    levels = raw.spectrogram_db()
    bottom, top = np.percentile(levels[np.isfinite(levels)], [1, 99.9])
    bottom = max(bottom, top - _RANGE_DB)
    for title, overview in (("raw", raw), ("filtered", filtered)):
        axes, extent = panels[title], (overview.slices.edges[0], overview.slices.edges[-1], 0, highest_hz)
        levels = overview.spectrogram_db().T.clip(bottom)
        image = axes.imshow(levels, origin="lower", aspect="auto", extent=extent, vmin=bottom, vmax=top)
        axes.set(title=f"spectrogram, {title}", xlabel="time (s)", facecolor=GREY)
    panels["raw"].set_ylabel("frequency (Hz)")
    figure.colorbar(image, ax=panels["filtered"], label="dB")
    return figure
