"""Renders a drive as a GIF, from its path, with MuJoCo off screen."""

import math
import os
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from myodrive.errors import MyodriveError
from myodrive.files import atomic_write
from myodrive.progress import Progress
from myodrive.simulation.course import Course
from myodrive.simulation.engines.mujoco_model import build_spec, mujoco
from myodrive.simulation.engines.simulator import Pose
from myodrive.simulation.engines.walkers import LEG_RADIUS_M, Walkers
from myodrive.simulation.machines.chair import load_chair
from myodrive.simulation.rigs.referee import Drive

_WIDTH, _HEIGHT, _FRAME_S, _SPEED_UP = 720, 400, 0.1, 5
_TRAIL_COLOUR = np.array([0.0, 0.62, 0.45, 1.0], np.float32)
_PERSON_COLOUR = np.array([0.84, 0.37, 0.0, 1.0], np.float32)


def save_animation(course: Course, drive: Drive, path: Path) -> None:
    spec = build_spec(load_chair(), course)
    spec.visual.global_.offwidth, spec.visual.global_.offheight = _WIDTH, _HEIGHT
    spec.visual.headlight.ambient = (0.62, 0.62, 0.62)
    model = spec.compile()
    data, rows = mujoco.MjData(model), np.array(drive.path)
    shown = rows[np.searchsorted(rows[:, 0], np.arange(0, rows[-1, 0], _FRAME_S * _SPEED_UP))]
    try:
        renderer = mujoco.Renderer(model, _HEIGHT, _WIDTH)
    except Exception as error:  # Each OpenGL backend fails in its own way.
        backend = os.environ.get("MUJOCO_GL", "glfw")
        raise MyodriveError(f"cannot render with {backend}; install libosmesa6 and set MUJOCO_GL=osmesa") from error
    frames: list[Image.Image] = []
    walkers = Walkers(course.people)
    legs = {time_s: walkers.legs(time_s, Pose(x, y, yaw)) for time_s, x, y, yaw, _ in rows}
    camera = _camera(rows[:, 1:3])
    with renderer, Progress() as progress:
        for index, (time_s, x, y, yaw, speed) in enumerate(shown):
            progress.show("rendering", index / len(shown))
            data.qpos[:7] = (x, y, _floor_height(model, data, x, y), math.cos(yaw / 2), 0, 0, math.sin(yaw / 2))
            mujoco.mj_forward(model, data)
            renderer.update_scene(data, camera)
            _draw_trail(renderer.scene, shown[:index, 1:3])
            _draw_people(renderer.scene, legs[time_s])
            frame = Image.fromarray(renderer.render())
            ImageDraw.Draw(frame).text((12, 10), f"{time_s:4.0f} s   {speed + 0.001:4.1f} m/s", "black", font_size=16)
            frames.append(frame.quantize(128, dither=Image.Dither.NONE) if not frames else _like(frame, frames[0]))
    with atomic_write(path) as scratch:
        frames[0].save(scratch, "GIF", save_all=True, append_images=frames[1:], duration=1000 * _FRAME_S, loop=0)


def _like(frame: Image.Image, first: Image.Image) -> Image.Image:
    """One palette for all frames lets the file hold only what changes."""
    return frame.quantize(palette=first, dither=Image.Dither.NONE)


def _camera(points: Any) -> Any:
    low, high = points.min(axis=0), points.max(axis=0)
    camera = mujoco.MjvCamera()
    camera.lookat[:], camera.distance = (*((low + high) / 2 - (0, 0.4)), 0), 0.7 * math.dist(low, high) + 3.2
    camera.azimuth, camera.elevation = 78, -52
    return camera


def _floor_height(model: Any, data: Any, x: float, y: float) -> float:
    mujoco.mj_forward(model, data)
    course_only, down = np.array([1, 0, 0, 0, 0, 0], np.uint8), np.array([0.0, 0, -1])
    return 9 - float(mujoco.mj_ray(model, data, np.array([x, y, 9]), down, course_only, 1, -1, np.zeros(1, np.int32)))


def _draw_trail(scene: Any, points: Any) -> None:
    # The first dot lies far behind the chair from the start, so that its colour is in the palette.
    for x, y in [(-0.5, 0), *points]:
        _add(scene, mujoco.mjtGeom.mjGEOM_CYLINDER, (0.045, 0.045, 0.002), (x, y, 0.005), _TRAIL_COLOUR)


def _draw_people(scene: Any, legs: Any) -> None:
    capsule = mujoco.mjtGeom.mjGEOM_CAPSULE
    for leg in legs:
        _add(scene, capsule, (LEG_RADIUS_M, LEG_RADIUS_M, 0.42), (leg.real, leg.imag, 0.47), _PERSON_COLOUR)
    for body in legs.reshape(-1, 2).mean(axis=1):
        _add(scene, capsule, (0.17, 0.17, 0.18), (body.real, body.imag, 1.15), _PERSON_COLOUR)
        _add(scene, mujoco.mjtGeom.mjGEOM_SPHERE, (0.1, 0.1, 0.1), (body.real, body.imag, 1.62), _PERSON_COLOUR)


def _add(scene: Any, shape: Any, size: tuple[float, ...], place: tuple[float, ...], colour: Any) -> None:
    if scene.ngeom < scene.maxgeom:
        mujoco.mjv_initGeom(scene.geoms[scene.ngeom], shape, np.array(size), np.array(place), np.eye(3).ravel(), colour)
        scene.ngeom += 1
