description: A left turn, a right turn, a 0.9 m door, another right turn and a short reverse.
time_limit_s: 180
walls:
  - [[7, 2.55], [7, -1.6], [-1.5, -1.6], [-1.5, 1.5], [2.2, 1.5], [2.2, 4.8], [7, 4.8], [7, 3.45]]
  - [[7, 4.8], [11, 4.8], [11, -1.6], [7, -1.6]]
route:
  - {to: [4, 0]}
  - {to: [4, 3]}
  - {to: [5.7, 3], tolerance: 0.06}
  - {to: [9, 3], tolerance: 0.1}
  - {to: [9, 0.5]}
  - {to: [9, 1.5], reverse: true}
