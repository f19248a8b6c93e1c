"""Simulated driving. `ros2 launch myodrive sim.launch.py --show-args` lists the arguments."""

from myodrive.graph.launching import launch_description


def generate_launch_description():
    return launch_description("sim")
