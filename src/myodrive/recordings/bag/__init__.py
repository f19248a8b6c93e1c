"""rosbag2 bags, read and written without ROS. The libraries for them are imported late."""
