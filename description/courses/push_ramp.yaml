description: Up nine metres of 1:12 ramp to a landing, for the manual chair.
time_limit_s: 60
walls:
  - [[-1, -1], [16, -1], [16, 1], [-1, 1], [-1, -1]]
ramps:
  - {from: [3, 0], to: [12, 0], heights: [0, 0.75], width: 2}
  - {from: [12, 0], to: [15.9, 0], heights: [0.75, 0.75], width: 2}
route:
  - {to: [12, 0]}
