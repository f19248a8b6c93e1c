# The exoskeleton before ros2_control's forward controller, which elbow_others.yaml sets up. Give profile:=FILE.
# That controller repeats its last torque for ever, so the drive behind it must have a watchdog: see docs/exoskeleton.md.
/**:
  ros__parameters:
    task: joint
    assist_level: 0.3
    max_elbow_rad: 2.0
    max_elbow_nm: 6.0

/**/emg_driver:
  ros__parameters:
    source: arduino
    signal: envelope
