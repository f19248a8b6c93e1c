# A real chair: a Myo armband and a Sabertooth, unless source:= and controller:= say otherwise.
# Give profile:=FILE and motor_port:=PORT. For a base that reads cmd_vel itself, give without:=motor_driver.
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
    controller: sabertooth
    wheel_radius_m: 0.17
    track_m: 0.56
    full_power_speed_mps: 2.0
    reverse_left: false
    reverse_right: false
