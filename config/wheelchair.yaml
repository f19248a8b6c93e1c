# A real chair whose base reads cmd_vel. Give profile:=FILE and the source.
/**:
  ros__parameters:
    publish_description: true

/**/safety_supervisor:
  ros__parameters:
    max_speed_mps: 0.5
