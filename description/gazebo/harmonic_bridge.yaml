# For ros_gz_bridge. The topics under gz/ are the simulator node's alone.
# Gazebo's clock ticks on every physics step, too often for Python nodes, so that node makes /clock from gz/odom.
- {ros_topic_name: gz/cmd_vel, gz_topic_name: /wheel_command, direction: ROS_TO_GZ,
   ros_type_name: geometry_msgs/msg/Twist, gz_type_name: gz.msgs.Twist}
- {ros_topic_name: gz/odom, gz_topic_name: /true_odometry, direction: GZ_TO_ROS,
   ros_type_name: nav_msgs/msg/Odometry, gz_type_name: gz.msgs.Odometry}
- {ros_topic_name: gz/contacts, gz_topic_name: /contacts, direction: GZ_TO_ROS,
   ros_type_name: ros_gz_interfaces/msg/Contacts, gz_type_name: gz.msgs.Contacts}
- {ros_topic_name: scan, gz_topic_name: /scan, direction: GZ_TO_ROS,
   ros_type_name: sensor_msgs/msg/LaserScan, gz_type_name: gz.msgs.LaserScan}
- {ros_topic_name: imu, gz_topic_name: /imu, direction: GZ_TO_ROS,
   ros_type_name: sensor_msgs/msg/Imu, gz_type_name: gz.msgs.IMU}
- {ros_topic_name: joint_states, gz_topic_name: /joint_states, direction: GZ_TO_ROS,
   ros_type_name: sensor_msgs/msg/JointState, gz_type_name: gz.msgs.Model}
