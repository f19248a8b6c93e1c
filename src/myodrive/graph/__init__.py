"""Describes a graph once, and starts it with or without `ros2 launch`."""
