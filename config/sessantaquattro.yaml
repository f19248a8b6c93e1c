# A real chair, steered with a 13x5 grid. Give profile:=FILE, and address:=IP: this computer's, on the unit's WiFi.
# The base reads cmd_vel. For a motor controller, add the motor_driver section of wheelchair.yaml.
/**:
  ros__parameters:
    publish_description: true
    max_speed_mps: 0.5

/**/emg_driver:
  ros__parameters:
    source: sessantaquattro
