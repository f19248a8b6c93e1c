"""A real sensor and base. `ros2 launch myodrive wheelchair.launch.py --show-args` lists the arguments."""

from myodrive.graph.launching import launch_description


def generate_launch_description():
    return launch_description("wheelchair")
