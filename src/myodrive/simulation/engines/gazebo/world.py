"""Writes a course and the chair as one SDF world."""

from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from myodrive.errors import MyodriveError
from myodrive.resources import share_folder
from myodrive.simulation.course import FLOOR_COLOUR, MAX_EXTENT_M, RAMP_COLOUR, WALL_COLOUR, Box, Course
from myodrive.simulation.engines.gazebo.installs import Gazebo
from myodrive.simulation.machines.chair import chair_urdf

WORLD_FILE = "course.sdf"


def write_world(gazebo: Gazebo, course: Course, folder: Path, real_time_factor: float = 1.0, urdf: str = "") -> None:
    """The robot is the powered chair, unless `urdf` describes another. The bridge sets the pace, not the factor."""
    (folder / "chair.urdf").write_text(urdf or chair_urdf(gazebo.version), encoding="utf-8")
    converted = gazebo.run(["gz", "sdf", "-p", "chair.urdf"], folder)
    if "<model" not in converted:
        raise MyodriveError(f"Gazebo could not convert the chair ({converted[-200:]}); check the xacro with check_urdf")
    robot = ElementTree.fromstring(converted[converted.index("<sdf") :])

    document = ElementTree.parse(share_folder() / "description" / "gazebo" / f"{gazebo.version}.sdf")
    world = next(document.iterfind("world"))
    walls = _static_model("walls", [_box(wall) for wall in course.walls], WALL_COLOUR)
    floor = "0 0 0 0 0 0", f"<plane><normal>0 0 1</normal><size>{2 * MAX_EXTENT_M} {2 * MAX_EXTENT_M}</size></plane>"
    ramps = _static_model("ramps", [_box(ramp) for ramp in course.ramps], RAMP_COLOUR)
    world.extend([_static_model("floor", [floor], FLOOR_COLOUR), walls, ramps, *robot.iterfind("model")])
    document.write(folder / WORLD_FILE, encoding="utf-8", xml_declaration=True)


def _box(box: Box) -> tuple[str, str]:
    return _spaced(*box.centre, 0, box.pitch, box.yaw), f"<box><size>{_spaced(*box.size)}</size></box>"


def _static_model(name: str, shapes: list[tuple[str, str]], colour: tuple[float, ...]) -> Element:
    paint = f"<material><ambient>{_spaced(*colour)}</ambient><diffuse>{_spaced(*colour)}</diffuse></material>"
    parts = "".join(
        f'<{kind} name="{kind}{index}"><pose>{pose}</pose><geometry>{shape}</geometry>{extra}</{kind}>'
        for index, (pose, shape) in enumerate(shapes)
        for kind, extra in (("collision", ""), ("visual", paint))
    )
    return ElementTree.fromstring(f'<model name="{name}"><static>true</static><link name="link">{parts}</link></model>')


def _spaced(*numbers: float) -> str:
    return " ".join(f"{number:.6g}" for number in numbers)
