# The virtual rider drives a simulated chair with synthetic EMG.
# The five nodes from emg_driver to safety_supervisor always start. Any other starts if it has a section.
/**:
  ros__parameters:
    use_sim_time: true
    course: default
    publish_description: true

/**/emg_driver:
  ros__parameters:
    source: synthetic

/**/simulator:
  ros__parameters:
    simulator: mujoco

/**/virtual_rider:
  ros__parameters:
    result_file: ""
