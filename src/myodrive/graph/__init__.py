"""The one description of the ROS graph, and the ways to start it."""
