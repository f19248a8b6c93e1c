# A Myo armband on its own dongle, and a chair whose base reads cmd_vel. Give profile:=FILE.
/**:
  ros__parameters:
    publish_description: true
    max_speed_mps: 0.5

/**/emg_driver:
  ros__parameters:
    source: myo
    # With several bands about, name yours. `myodrive devices --scan` lists them.
    # address: "D4:1A:2B:3C:4D:5E"
