# Mutants that scripts/mutate may leave alive, and why.
safety/supervisor:
  ? "hear_scan: points is not None and np.shape(points)[1:] == (2,) and np.isfinite(points).all() -> np.shape(points)[1:] == (2,) and np.isfinite(points).all()"
  : The shape of None is (), which the next check refuses. The first check is for the reader and for mypy.
safety/torque_supervisor:
  "__init__: False -> True": Nothing wakes before the joints have been heard, and hearing them sets `_moving`.
safety/button:
  "__init__: False -> True": Neither flag counts before the first press, which sets both.
safety/encoder:
  ? "_compare: self._strayed * (1 - step_s / _FORGETTING_S) + strayed -> self._strayed * (1 - step_s / _FORGETTING_S) - strayed"
  : Only the size of the sum is used.
safety/holding:
  "follow: speed_mps * _NOTICED_S -> speed_mps / _NOTICED_S": It is one second.
safety/chair/obstacles:
  "_clear_share: velocity == STILL or not len(self.places) -> not len(self.places)":
    Only a short cut. A chair that stands still comes no closer to anything.
  "_clear_share: velocity == STILL or not len(self.places) -> velocity == STILL":
    Only a short cut. With no places, none is near.
  "_clear_share: velocity == STILL or not len(self.places) -> velocity == STILL and (not len(self.places))":
    Both are only short cuts.
safety/chair/sight:
  ? "_around: degrees[:, None] + np.arange(-spread, spread + 1) -> degrees[:, None] - np.arange(-spread, spread + 1)"
  : The spread is the same to each side.
safety/chair/tilt:
  "__init__: -math.inf -> math.inf": The first reading is infinitely far from either.
  "allowed: wanted.linear * self._way_in -> wanted.linear / self._way_in":
    Only the sign is used, and the way in is never zero.
control/joint_law:
  "__init__: False -> True": The limb's speed starts at zero, which is also what stands for none.
safety/waiting:
  "__init__: -math.inf -> math.inf": A wait that begins infinitely late goes on no more than one that began infinitely early.
  "end: -math.inf -> math.inf": The same.
