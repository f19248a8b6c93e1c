"""Power assist for a manual chair. `ros2 launch myodrive assist.launch.py --show-args` lists the arguments."""

from myodrive.graph.launching import launch_description


def generate_launch_description():
    return launch_description("assist")
