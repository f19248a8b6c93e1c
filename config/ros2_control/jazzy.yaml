# myodrive behind twist_mux and before diff_drive_controller, on Jazzy. jazzy_others.yaml sets those up.
/**:
  ros__parameters:
    stamped_request: true
    stamped_cmd_vel: true
    remap:
      - motion_mapper:cmd_vel_request:=cmd_vel_rider
      - safety_supervisor:cmd_vel:=diff_drive_controller/cmd_vel

/**/safety_supervisor:
  ros__parameters:
    # Nav2 then moves the chair only while the rider holds a gesture.
    require_gesture: true
