# A real chair, steered with an LSL stream on this machine. Give profile:=FILE, and lsl_stream:=NAME among several.
# The base reads cmd_vel. For a motor controller, add the motor_driver section of wheelchair.yaml.
/**:
  ros__parameters:
    publish_description: true
    max_speed_mps: 0.5

/**/emg_driver:
  ros__parameters:
    source: lsl
