"""Replays a recording or a bag. `ros2 launch myodrive replay.launch.py --show-args` lists the arguments."""

from myodrive.graph.launching import launch_description


def generate_launch_description():
    return launch_description("replay")
