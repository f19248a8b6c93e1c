"""Maps of how strong the signal is under each electrode of a grid."""

from functools import cache

import numpy as np

from myodrive.signal.grids import electrode_places, pads
from myodrive.signal.stream import Array

_PATCH = 9  # An electrode and the eight around it, of which four may be bad.
_OUTLIER = 0.5  # As a log of amplitude. Skin and fat blur a muscle, so it seldom stands out so far at one electrode.


def rms_maps(samples: Array, grid: str) -> list[Array]:
    """Turn filtered (samples, channels) into a (rows, columns) map for each pad, with bad electrodes filled in."""
    known = np.isfinite(samples)
    squares = np.square(np.where(known, samples, 0), dtype=float).sum(axis=0)
    return laid_out(filled(np.sqrt(squares / np.maximum(known.sum(axis=0), 1)), grid), grid)


def laid_out(levels: Array, grid: str) -> list[Array]:
    """Turn (channels,) into (rows, columns) for each pad, with NaN where there is no electrode."""
    padded = np.r_[levels, np.nan]
    return [padded[np.minimum(pad, len(levels))] for pad in pads(grid)]


def normalised(levels: Array) -> Array:
    """Return (..., electrodes) in percent of their mean, as Suhaimi et al. do. Rest then looks as strong as effort."""
    mean = np.nanmean(levels, axis=-1, keepdims=True)
    return 100 * levels / np.where(mean > 0, mean, np.inf)


def filled(levels: Array, grid: str) -> Array:
    """Fill each amplitude of (..., channels) that is far from the median around it from its plausible neighbours.

    An electrode that lifts off the skin, or crackles, often still looks like EMG by itself. Without a grid
    nothing changes.
    """
    if not grid:
        return levels
    patches, closeness = _patches(grid, levels.shape[-1])
    usual = median_around(levels, grid)
    plausible = (levels <= usual * np.exp(_OUTLIER)) & (levels >= usual * np.exp(-_OUTLIER))
    # The median itself would flatten a muscle's peak, and leans toward the bad ones where there are several.
    sums, weights = (
        (each.take(patches, axis=-1) * closeness).sum(axis=-1) for each in (np.where(plausible, levels, 0), plausible)
    )
    return np.where(plausible, levels, np.divide(sums, weights, out=usual, where=weights > 0))


def median_around(levels: Array, grid: str) -> Array:
    """Return for each of (..., channels) the median of itself and the eight nearest."""
    return np.sort(levels.take(_patches(grid, levels.shape[-1])[0], axis=-1), axis=-1)[..., _PATCH // 2]


@cache
def _patches(grid: str, channels: int) -> tuple[Array, Array]:
    """Return the nearest channels to each and their weights, both (channels, 9). One off the grid has only itself."""
    places, patches = electrode_places(grid, channels), np.repeat(np.arange(channels)[:, None], _PATCH, axis=1)
    on_grid = np.flatnonzero(~np.isnan(places[:, 0]))
    if len(on_grid) >= _PATCH:
        apart = np.linalg.norm(places[on_grid, None] - places[on_grid], axis=2)
        patches[on_grid] = on_grid[np.argsort(apart, axis=1, kind="stable")[:, :_PATCH]]
    return patches, np.fmax(np.linalg.norm(places[patches] - places[:, None], axis=2), 1) ** -4
