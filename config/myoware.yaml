# MyoWare sensors on an Arduino that runs firmware/myoware, and a chair whose base reads cmd_vel. Give profile:=FILE.
/**:
  ros__parameters:
    publish_description: true

/**/emg_driver:
  ros__parameters:
    source: arduino
    signal: envelope  # For the ENV or SIG pin. The RAW pin needs raw.
    # A sketch of your own that prints lines of numbers also needs rate_hz, and perhaps baud.

/**/safety_supervisor:
  ros__parameters:
    max_speed_mps: 0.5
