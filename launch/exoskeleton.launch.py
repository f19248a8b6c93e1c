"""An elbow exoskeleton. `ros2 launch myodrive exoskeleton.launch.py --show-args` lists the arguments."""

from myodrive.graph.launching import launch_description


def generate_launch_description():
    return launch_description("exoskeleton")
