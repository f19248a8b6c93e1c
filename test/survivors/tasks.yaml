# Mutants of the wiring that scripts/mutate may leave alive, and why.
tasks/blink/decoding:
  "__init__: self._profile.preprocessor() -> pass": It only warms up, so that the first samples do not wait.
  "__init__: self._width = 0 -> pass": It is read only once there is a stage, and is set with that.
  "_hear_samples: len(block.samples) - 1 -> len(block.samples) + 1":
    Lateness is measured against the stream at its best, so a constant offset cancels.
tasks/supervising:
  "__init__: -math.inf -> math.inf": A step that lies in the future makes the next one due too.
tasks/gesture/mounting:
  "upright: self._frame = ranges.frame -> pass": It only saves working out the same place for every scan.
tasks/sound/announcements:
  "of_direction: LOW / 2 -> LOW * 2": Which pitch is a matter of taste.
  "of_refit: LOW / 2 -> LOW * 2": The same.
