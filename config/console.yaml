# What `myodrive console` runs when it is given no config: a synthetic rider, whose gestures the keyboard chooses,
# in a simulated chair.
/**:
  ros__parameters:
    namespace: console  # Away from any real base's cmd_vel.
    use_sim_time: true
    one_process: true
    course: default

/**/emg_driver:
  ros__parameters:
    source: synthetic

/**/safety_supervisor:
  ros__parameters:
    lidar: true

/**/simulator:
  ros__parameters:
    simulator: mujoco
