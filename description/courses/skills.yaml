description: >-
  After the Wheelchair Skills Test: 10 m forward, 2 m back, 90 degree turns both ways, a 0.815 m door
  and a turn in place.
time_limit_s: 300
walls:
  - [[11, 4.5925], [11, 2.2], [9.9, 2.2], [9.9, 1], [12, 1], [12, -1], [6, -1], [6, -0.75], [-1, -0.75], [-1, 0.75],
     [6, 0.75], [6, 6.8], [11, 6.8], [11, 5.4075]]
  - [[11, 6.8], [15, 6.8], [15, 2.2], [11, 2.2]]
route:
  - {to: [10, 0]}
  - {to: [8, 0], reverse: true}
  - {to: [8, 5]}
  - {to: [9.7, 5], tolerance: 0.04}
  - {to: [13, 5], tolerance: 0.06, face_deg: 180}
