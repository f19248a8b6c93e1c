# A real chair, steered with an OpenBCI Cyton whose 8 channels share one reference. Give profile:=FILE.
# The base reads cmd_vel. For a motor controller, add the motor_driver section of wheelchair.yaml.
/**:
  ros__parameters:
    publish_description: true
    max_speed_mps: 0.5

/**/emg_driver:
  ros__parameters:
    source: brainflow
    board: cyton
