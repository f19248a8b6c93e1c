// Hands, wrists and thumbs.
import { arrow, body, label, line, moved } from "./pen.js";

const FOREARM = ["M100 215 L100 150", 44];
const PALM = ["M76 104 Q100 94 126 106 L123 138 Q118 152 100 152 Q82 152 77 138Z", 12];

const open = () => [
  body(FOREARM, PALM, ["M79 104 L62 44", 16], ["M95 100 L91 28", 16], ["M111 100 L121 34", 16],
    ["M125 108 L149 60", 14], ["M82 140 Q56 130 38 104", 18]),
  line("M88 116 Q100 126 96 142 M100 114 Q112 118 122 116", "fine"),
];

const fist = () => [
  moved("translate(-20 -42) scale(1.2)",
    body(FOREARM, PALM),
    [[126, 95, 116], [110, 88, 116], [94, 85, 112], [78, 88, 110]].map(([x, top, end]) => body([`M${x} ${top} V${end}`, 14])),
    body(["M77 138 Q62 126 70 118 L98 120", 15]),
    line("M77 136 L86 141", "cover")),
  line("M52 52 L42 42 M100 34 V20 M150 54 L160 44", "motion"),
];

/** A flat hand from above, bent sideways at the wrist. */
const waved = (degrees) =>
  [body(FOREARM), moved(`rotate(${degrees} 100 156)`,
    body(PALM, ["M78 104 V52", 14], ["M94 100 V42", 14], ["M110 100 V48", 14], ["M126 108 V66", 13], ["M82 140 Q60 128 56 104", 16]),
    line("M86 56 V98 M102 50 V96 M118 66 V100", "fine")), line("M100 190 V160", "wrist")];

/** A hand from the side, palm down, bent at the wrist. */
function bent(degrees, y) {
  const at = (x, across) => {
    const turn = (degrees * Math.PI) / 180;
    return `${88 + x * Math.cos(turn) - across * Math.sin(turn)} ${y + x * Math.sin(turn) + across * Math.cos(turn)}`;
  };
  return [
    line(`M112 ${y} H188`, "guide"),
    body([`M-20 ${y - 14} L88 ${y - 9} V${y + 9} L-20 ${y + 17}Z`, 14], [`M${at(0, 0)} L${at(42, 0)}`, 32],
      [`M${at(42, -8)} L${at(92, -3)}`, 14], [`M${at(42, 5)} L${at(84, 8)}`, 13], [`M${at(14, 8)} Q${at(30, 24)} ${at(54, 27)}`, 14]),
    line(`M${at(56, 0)} L${at(88, 3)}`, "fine"),
  ];
}

const relaxed = () => [
  line("M6 139 H194", "guide"),
  body(["M-20 98 L80 104 V126 L-20 129Z", 14], ["M80 114 Q102 104 124 102", 34], ["M126 93 Q164 92 176 128", 14],
    ["M126 102 Q152 104 159 128", 14]),
  body(["M100 118 Q116 128 138 128", 13]),
  line("M94 116 L104 119", "cover"),
  line("M138 100 Q160 106 166 126", "fine"),
];

const pinch = () => [
  body(FOREARM, PALM, ["M96 100 Q92 60 76 38", 15], ["M111 100 L110 34", 15], ["M125 108 L138 56", 14],
    ["M80 102 Q58 62 38 98", 15], ["M82 142 Q48 142 38 114", 16]),
  line("M22 106 H10 M25 90 L15 82 M25 122 L15 130", "motion"),
];

/** The thumb at an angle from the fingers, pressing on a block or only held there. */
export function thumb(degrees, pressing) {
  const turn = (degrees * Math.PI) / 180;
  const [x, y] = [72 + 60 * Math.cos(turn), 122 - 60 * Math.sin(turn)];
  return [
    line("M151 122 A79 79 0 0 0 72 43", "guide"),
    body(["M-20 152 H60", 40], ["M62 134 H112 V170 H62Z", 14], ...[138, 150, 162, 173].map((row, n) => [`M110 ${row} H${[168, 176, 169, 154][n]}`, 10])),
    line("M124 144 H168 M124 156 H170 M124 168 H154", "fine"),
    body([`M66 134 L72 122 L${x} ${y}`, 20]),
    line("M62 142 L67 134", "cover wide"),
    pressing && moved(`translate(${x} ${y}) rotate(${-degrees})`, line("M19 -19 V7", "block"), line("M-14 -20 L-18 -30 M0 -21 V-32 M30 -3 H40", "motion")),
    label(158, 36, `${degrees}°`),
  ];
}

export const HANDS = {
  rest: relaxed,
  fist,
  open,
  pinch,
  flexion: () => [bent(58, 66), arrow(182, 82, 160, 144, 14)],
  extension: () => [bent(-58, 138), arrow(186, 122, 166, 58, -14)],
  radial: () => [waved(-24), arrow(132, 30, 76, 16, -10)],
  ulnar: () => [waved(28), arrow(66, 36, 122, 18, 10)],
};
