# Plays a recording through the graph at its own rate, and ends with it. Give recording:=FILE and profile:=FILE.
/**/emg_driver:
  ros__parameters:
    source: playback
