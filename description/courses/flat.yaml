description: >-
  A flat: along a 1.3 m corridor where a person crosses, through a 0.9 m door into the living room, on a curve through
  a 0.85 m door into the study, and up to a table with a knee hole.
time_limit_s: 240
walls:
  # The corridor, with the kitchen and the hall on either side of it.
  - [[3, 0.7], [-1, 0.7], [-1, -0.7], [3, -0.7], [3, -2.2], [4, -2.2], [4, -0.7], [6.5, -0.7]]
  - [[3, 0.7], [3, 2.2], [4, 2.2], [4, 0.7], [6.5, 0.7]]
  # The living room.
  - [[6.5, -0.45], [6.5, -1.5], [11.5, -1.5], [11.5, 2.6], [9.925, 2.6]]
  - [[6.5, 0.45], [6.5, 2.6], [9.075, 2.6]]
  # The study, and the table's two sides.
  - [[11.5, 2.6], [11.5, 6.5], [6, 6.5], [6, 2.6], [6.5, 2.6]]
  - [[6, 4.35], [6.8, 4.35]]
  - [[6, 5.45], [6.8, 5.45]]
people:
  - {from: [3.5, -1.3], to: [3.5, 1.8], speed: 0.9, notice: 2.3}
route:
  - {to: [5.2, 0], tolerance: 0.1}
  - {to: [7.4, 0], tolerance: 0.08}
  - {to: [9.5, 0]}
  - {to: [9.5, 1.3], tolerance: 0.06}
  - {to: [9.5, 4.9], tolerance: 0.08}
  - {to: [7.1, 4.9], tolerance: 0.08, face_deg: 180}
