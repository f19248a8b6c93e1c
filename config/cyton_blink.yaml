# A real chair, steered by the face on a Cyton's channels 1 and 2, with the blink stop on channel 3.
# Give profile:=FILE and blink_profile:=FILE; see docs/blink-stop.md.
# The base reads cmd_vel. For a motor controller, add the motor_driver section of wheelchair.yaml.
/**:
  ros__parameters:
    publish_description: true
    max_speed_mps: 0.5
    blink_profile: blinks.profile  # So that the chair never starts without its blink stop.

/**/emg_driver:
  ros__parameters:
    source: brainflow
    board: cyton
    bipolar: true
    channels: ["1", "2", "3"]
