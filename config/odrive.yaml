# A real chair: a Myo armband, unless source:= says otherwise, and an ODrive, which also gives odom.
# Give profile:=FILE and motor_port:=PORT.
/**:
  ros__parameters:
    publish_description: true

/**/emg_driver:
  ros__parameters:
    source: myo

/**/safety_supervisor:
  ros__parameters:
    max_speed_mps: 0.5

# Measure these on your chair, and try it first with the wheels off the ground.
/**/motor_driver:
  ros__parameters:
    controller: odrive
    wheel_radius_m: 0.17
    track_m: 0.56
    gear_ratio: 1.0
    reverse_left: false
    reverse_right: false
