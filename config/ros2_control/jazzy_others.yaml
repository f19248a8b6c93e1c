# For twist_mux, Nav2 and ros2_control on Jazzy, around myodrive with jazzy.yaml.
twist_mux:  # Start it with cmd_vel_out:=cmd_vel_request.
  ros__parameters:
    use_stamped: true
    topics:
      # The mapper never falls silent, so it must rank lowest. The timeouts are shorter than the supervisor's.
      rider: {topic: cmd_vel_rider, timeout: 0.1, priority: 10}
      navigation: {topic: cmd_vel, timeout: 0.1, priority: 20}

controller_server:
  ros__parameters:
    controller_frequency: 20.0
    enable_stamped_cmd_vel: true
behavior_server:
  ros__parameters:
    enable_stamped_cmd_vel: true
collision_monitor:
  ros__parameters:
    enable_stamped_cmd_vel: true
docking_server:
  ros__parameters:
    enable_stamped_cmd_vel: true
velocity_smoother:
  ros__parameters:
    smoothing_frequency: 20.0
    velocity_timeout: 0.15
    enable_stamped_cmd_vel: true

controller_manager:
  ros__parameters:
    update_rate: 50
    diff_drive_controller:
      type: diff_drive_controller/DiffDriveController
diff_drive_controller:
  ros__parameters:
    left_wheel_names: [left_wheel_joint]
    right_wheel_names: [right_wheel_joint]
    wheel_separation: 0.56  # Measure your own chair.
    wheel_radius: 0.17
    cmd_vel_timeout: 0.15
