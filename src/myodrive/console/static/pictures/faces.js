// Faces as in a mirror: the rider's left is on the left.
import { arrow, body, dot, label, line, mirrored } from "./pen.js";

const OPEN = () => [dot(77, 94, 6), dot(123, 94, 6)];
const SHUT = () => line("M65 92 Q77 104 89 92 M111 92 Q123 104 135 92");

const face = ({ brows = "M65 75 Q77 70 89 74 M111 74 Q123 70 135 75", eyes = OPEN, mouth = line("M83 142 H117") } = {}) => [
  body(["M39 96 V110", 14], ["M161 96 V110", 14], ["M100 22 C146 22 160 56 160 98 C160 148 134 180 100 180 C66 180 40 148 40 98 C40 56 54 22 100 22Z", 0]),
  line(brows),
  eyes(),
  line("M100 100 L94 120 H103", "fine"),
  mouth,
];

const lip = () => [face({ mouth: line("M62 128 Q78 148 110 143 M58 133 Q59 125 67 122") }), arrow(44, 150, 12, 140)];

export const blinks = (count) => [face({ eyes: SHUT }), line("M68 104 L65 110 M77 106 V113 M86 104 L89 110 M114 104 L111 110 M123 106 V113 M132 104 L135 110", "fine"), count && label(174, 30, `×${count}`)];

export const FACES = {
  rest: face,
  smile: () => [face({ mouth: line("M68 130 Q100 138 132 130 Q124 160 100 160 Q76 160 68 130Z", "teeth") }), arrow(36, 154, 18, 128), arrow(164, 154, 182, 128)],
  eyebrows: () => [face({ brows: "M63 66 Q76 50 90 60 M110 60 Q124 50 137 66" }), line("M78 42 Q100 35 122 42", "fine"), arrow(22, 74, 22, 36), arrow(178, 74, 178, 36)],
  lip_left: lip,
  lip_right: () => mirrored(lip()),
  talking: () => [face({ mouth: line("M86 142 Q100 130 114 142 Q100 162 86 142Z", "teeth") }), line("M166 134 Q173 146 166 158 M180 126 Q191 146 180 166", "motion")],
};
