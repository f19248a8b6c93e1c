description: Up a 1:12 ramp, over a landing, and down again.
time_limit_s: 120
walls:
  - [[-1, -1], [14, -1], [14, 1], [-1, 1], [-1, -1]]
ramps:
  - {from: [2, 0], to: [5.6, 0], heights: [0, 0.3], width: 2}
  - {from: [5.6, 0], to: [7.2, 0], heights: [0.3, 0.3], width: 2}
  - {from: [7.2, 0], to: [10.8, 0], heights: [0.3, 0], width: 2}
route:
  - {to: [6.2, 0]}
  - {to: [12, 0]}
