# A real chair, steered by the face: an electrode pair on each of a Cyton's channels 1 and 2. Give profile:=FILE.
# The base reads cmd_vel. For a motor controller, add the motor_driver section of wheelchair.yaml.
/**:
  ros__parameters:
    publish_description: true

/**/safety_supervisor:
  ros__parameters:
    max_speed_mps: 0.5

/**/emg_driver:
  ros__parameters:
    source: brainflow
    board: cyton
    bipolar: true
    channels: ["1", "2"]
