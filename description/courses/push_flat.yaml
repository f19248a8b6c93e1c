description: Twelve metres of level floor, for the manual chair.
time_limit_s: 60
walls:
  - [[-1, -1], [16, -1], [16, 1], [-1, 1], [-1, -1]]
route:
  - {to: [12, 0]}
