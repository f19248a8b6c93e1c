# A chair with a 9-pin switch port, and a Myo armband unless source:= says otherwise.
# Give profile:=FILE and motor_port:=PORT. Read docs/own-chair.md first, and run myodrive commission.
/**:
  ros__parameters:
    sound: true

/**/emg_driver:
  ros__parameters:
    source: myo

# Measure these on your chair.
/**/safety_supervisor:
  ros__parameters:
    max_acceleration_mps2: 0.6
    max_braking_mps2: 0.8  # The chair brakes as it is programmed to, so give no more than that.
    obstacle_delay_s: 0.35

/**/motor_driver:
  ros__parameters:
    controller: switches
    wheel_radius_m: 0.17
    track_m: 0.56
    full_power_speed_mps: 0.5
    full_reverse_mps: 0.25
    full_turn_radps: 0.6
