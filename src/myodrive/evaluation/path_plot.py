"""Draws a drive from above."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from myodrive.files import atomic_write
from myodrive.signal.stream import Array
from myodrive.simulation.course import Box, Course, Point
from myodrive.simulation.machines.chair import load_chair
from myodrive.simulation.rigs.referee import Drive

_OUTLINE_EVERY_M, _MOST_OUTLINES, _MOST_POINTS = 2.0, 60, 20_000


def save_path_picture(course: Course, drive: Drive, title: str, path: Path) -> None:
    with atomic_write(path) as scratch:
        path_figure(course, drive, title).savefig(scratch, format="png", dpi=110, bbox_inches="tight")


def path_figure(course: Course | None, drive: Drive, title: str, halts: Sequence[Point] = ()) -> Figure:
    """`halts` are the places where the supervisor stopped or parked the chair."""
    figure = Figure(figsize=(9, 5.5), layout="constrained")
    axes = figure.add_subplot(aspect="equal", xlabel="x (m)", ylabel="y (m)")
    axes.set_title(title, parse_math=False)
    if course:
        _draw_course(axes, course)
    rows = np.array(drive.path)
    rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_POINTS)).round().astype(int)]
    points = rows[:, 1:3]
    lines = LineCollection(list(np.stack([points[:-1], points[1:]], axis=1)), cmap="viridis", linewidths=3)
    lines.set(array=rows[1:, 4], capstyle="round", zorder=3)
    figure.colorbar(axes.add_collection(lines), label="speed (m/s)", shrink=0.6)

    chair = load_chair()
    travelled = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
    travelled //= max(_OUTLINE_EVERY_M, travelled[-1] / _MOST_OUTLINES)
    for _, x, y, yaw, _ in rows[[0, *np.flatnonzero(np.diff(travelled)), -1]]:
        corners = _corners((x, y), yaw, -chair.back_m, chair.front_m, chair.half_width_m)
        axes.add_patch(Polygon(corners, fill=False, edgecolor="0.55", linewidth=0.8))
    axes.plot(*points[0], "o", color="black", label="start", zorder=4)
    axes.plot(*points[-1], "s", color="black", label="end", zorder=4)
    if drive.collisions:
        axes.plot(
            *np.array(drive.collisions)[:, 1:].T, "X", color="crimson", markersize=11, label="collision", zorder=5
        )
    if halts:
        axes.plot(
            *np.array(halts).T, "v", color="white", mec="black", markersize=10, label="stopped or parked", zorder=6
        )
    axes.autoscale_view()
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncol=5, frameon=False)
    return figure


def _draw_course(axes: Any, course: Course) -> None:
    def outline(box: Box) -> Array:
        return _corners(box.centre[:2], box.yaw, -box.size[0] / 2, box.size[0] / 2, box.size[1] / 2)

    for ramp in course.ramps:
        axes.add_patch(Polygon(outline(ramp), facecolor="wheat", edgecolor="tan"))
    for wall in course.walls:
        axes.add_patch(Polygon(outline(wall), facecolor="0.25"))
    for index, person in enumerate(course.people):
        axes.plot(*np.transpose([person.start, person.to]), ":", color="crimson", label=None if index else "a walk")
    checkpoints = np.array([leg.to for leg in course.route]).reshape(-1, 2)
    axes.plot(*checkpoints.T, "+", color="darkorange", markersize=14, label="checkpoint")


def _corners(origin: tuple[float, ...], yaw: float, back: float, front: float, half_width: float) -> Array:
    corners = np.array([(back, -half_width), (front, -half_width), (front, half_width), (back, half_width)])
    return corners @ np.array([(math.cos(yaw), math.sin(yaw)), (-math.sin(yaw), math.cos(yaw))]) + origin
