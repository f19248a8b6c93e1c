# A chair with the Wheelchair Digital Interface, and a Myo armband unless source:= says otherwise.
# Give profile:=FILE and motor_port:=PORT. Read docs/own-chair.md first, and run myodrive commission.
/**:
  ros__parameters:
    max_speed_mps: 0.5
    sound: true

/**/emg_driver:
  ros__parameters:
    source: myo

# Measure these on your chair.
/**/safety_supervisor:
  ros__parameters:
    max_braking_mps2: 0.8  # The chair brakes no harder than it is programmed to.
    obstacle_delay_s: 0.35

/**/motor_driver:
  ros__parameters:
    controller: gamepad
    wheel_radius_m: 0.17
    track_m: 0.56
    full_power_speed_mps: 2.0
    full_reverse_mps: 1.0
    full_turn_radps: 2.0
