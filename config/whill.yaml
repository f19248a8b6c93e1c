# A WHILL Model CR or CR2, and a Myo armband unless source:= says otherwise.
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
    max_braking_mps2: 1.5  # A WHILL follows at 1.7.
    battery_cut_off: 0.19  # Where a CR2 stops talking. Use 0 for a CR.

/**/motor_driver:
  ros__parameters:
    controller: whill
