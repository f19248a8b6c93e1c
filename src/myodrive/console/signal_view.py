"""Turns raw samples into what the page draws: traces, a spectrum, each electrode's quality, and a grid's map."""

from collections import deque
from dataclasses import asdict, replace
from itertools import islice
from typing import Any

import numpy as np

from myodrive.console.electrodes import ElectrodeJudge
from myodrive.console.link import BAD
from myodrive.console.numbers import brief
from myodrive.errors import InputError
from myodrive.signal.filters import MAINS_HZ, FilterDesign, StreamFilter, detect_mains
from myodrive.signal.grids import electrode_map
from myodrive.signal.maps import rms_maps
from myodrive.signal.quality.faults import Verdict
from myodrive.signal.stream import Array, Block, Continuity, SignalInfo

_WINDOW_S, _COLUMNS_PER_S = 5, 100
_MOST_TRACES, _TRACES_OF_MANY = 16, 8
_PERIODS_S = {"map": 0.1, "spectrum": 0.25, "electrodes": 0.5}
_MAP_S, _SPECTRUM_SEGMENT_S, _HIGHEST_HZ = 0.2, 0.5, 500
_COMPLAINTS = {verdict.words for verdict in Verdict if verdict is not Verdict.GOOD}


class SignalView:
    """Filters for itself, since there is no preprocessor before there is a profile."""

    def __init__(self, info: SignalInfo) -> None:
        self.info, channels = info, len(info.channels)
        try:
            electrode_map(info.grid)
        except InputError:  # There is no grid, or another program has named one that is unknown.
            info = replace(info, grid="")
        self._grid = info.grid
        traces = channels if channels <= _MOST_TRACES else _TRACES_OF_MANY
        self._shown = [(2 * trace + 1) * channels // (2 * traces) for trace in range(traces)]
        self._column_rows = max(1, round(info.rate / _COLUMNS_PER_S))
        columns_per_s = info.rate / self._column_rows
        self._columns: deque[list[list[float | None]]] = deque(maxlen=round(_WINDOW_S * columns_per_s))
        self.column_count = 0
        self._continuity, self._judge = Continuity(info.rate), ElectrodeJudge(info)
        self._filter, self._knows_mains = StreamFilter(FilterDesign.suited_to(info, MAINS_HZ[0]), info), False
        self._raw = self._filtered = np.empty((0, channels))  # The last second.
        self._untraced: Array = np.empty((0, traces))
        self._elapsed_s, self._due_s = 0.0, dict.fromkeys(_PERIODS_S, 0.0)
        described = {"shown": self._shown, "columns_per_s": columns_per_s, "window_s": _WINDOW_S}
        self.sections: dict[str, Any] = {"signal": asdict(info) | described}

    def hear(self, blocks: list[Block], verdicts: dict[str, str]) -> None:
        """`verdicts` are the preprocessor's words by channel. It knows the calibration, so they come first."""
        if sum(map(self._continuity.broken_by, blocks)):
            self._filter.restart()
        raw, second = np.concatenate([block.samples for block in blocks]).astype(float), round(self.info.rate)
        raw[~np.isfinite(raw)] = np.nan
        filtered = self._filter.process(raw)
        self._trace(filtered[:, self._shown])
        self._raw, self._filtered = np.r_[self._raw, raw][-second:], np.r_[self._filtered, filtered][-second:]
        self._elapsed_s += len(raw) / self.info.rate
        if len(self._raw) < second:
            return
        if not self._knows_mains:
            design = FilterDesign.suited_to(self.info, detect_mains(self._raw, self.info.rate))
            self._filter, self._knows_mains = StreamFilter(design, self.info), True
        if self._is_due("spectrum"):
            self.sections["spectrum"] = self._spectrum()
        if self._is_due("electrodes"):
            self.sections["electrodes"] = self._electrodes(verdicts)
        if self._grid and self._is_due("map"):
            pads = rms_maps(self._filtered[-round(_MAP_S * self.info.rate) :], self._grid)
            self.sections["map"] = {"pads": brief(pads), "peak": brief(max(np.nanmax(pad) for pad in pads))}

    def traces_after(self, column_count: int) -> dict[str, Any] | None:
        """Return the columns that a page lacks, or the newest window of them if it has fallen further behind."""
        columns = list(islice(reversed(self._columns), self.column_count - column_count))[::-1]
        if not columns:
            return None
        lows, highs = zip(*columns, strict=True)
        return {"low": list(zip(*lows, strict=True)), "high": list(zip(*highs, strict=True))}

    def _is_due(self, section: str) -> bool:
        if due := self._elapsed_s >= self._due_s[section]:
            self._due_s[section] = max(self._due_s[section] + _PERIODS_S[section], self._elapsed_s)
        return due

    def _trace(self, samples: Array) -> None:
        samples = np.r_[self._untraced, samples]
        whole = len(samples) - len(samples) % self._column_rows
        columns, self._untraced = samples[:whole].reshape(-1, self._column_rows, len(self._shown)), samples[whole:]
        self._columns.extend(brief(np.stack([columns.min(axis=1), columns.max(axis=1)], axis=1)))
        self.column_count += len(columns)

    def _spectrum(self) -> dict[str, Any]:
        rows = int(_SPECTRUM_SEGMENT_S * self.info.rate)
        segments = np.lib.stride_tricks.sliding_window_view(self._raw[:, self._shown], rows, axis=0)[:: rows // 2]
        centred = np.nan_to_num(segments - segments.mean(axis=2, keepdims=True))
        taper, step_hz = np.hanning(rows), self.info.rate / rows
        power = np.square(np.abs(np.fft.rfft(centred * taper))).mean(axis=(0, 1))[: int(_HIGHEST_HZ / step_hz) + 1]
        density = 2 * power / (self.info.rate * np.square(taper).sum())
        return {"step_hz": step_hz, "db": np.round(10 * np.log10(np.maximum(density, 1e-20)), 1).tolist()}

    def _electrodes(self, verdicts: dict[str, str]) -> list[dict[str, Any]]:
        levels = np.sqrt(np.square(self._filtered[len(self._filtered) // 2 :]).mean(axis=0))
        found = []
        for name, rms, own in zip(self.info.channels, brief(levels), self._judge.judge(self._raw, levels), strict=True):
            level, words = (BAD, verdicts[name]) if verdicts.get(name) in _COMPLAINTS else own
            found.append({"name": name, "level": level, "words": words, "rms": rms})
        return found
