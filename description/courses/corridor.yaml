description: 40 m along a corridor that is 2 m wide, with a slight bend halfway.
time_limit_s: 300
walls:
  - [[42, 5.4], [20, 1], [-1, 1], [-1, -1], [20.2, -1], [42.4, 3.4], [42, 5.4]]
route:
  - {to: [20, 0]}
  - {to: [39.6, 3.9]}
