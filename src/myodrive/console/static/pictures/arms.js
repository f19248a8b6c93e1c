// Shoulders, elbows and the push of a wheel.
import { arrow, body, dot, line, mirrored } from "./pen.js";

const shoulders = (leftY) => [
  body(["M100 80 V120", 26], [`M52 ${leftY} L100 118 L148 128 L136 220 H64Z`, 22], [`M46 ${leftY + 2} L34 220`, 26], ["M154 130 L166 220", 26]),
  line(`M57 ${leftY + 34} L54 200 M143 162 L146 200`, "fine"),
  body(["M100 54 V64", 58]),
  dot(89, 58, 3.5), dot(111, 58, 3.5), line("M92 76 H108", "fine"),
];
const shrug = () => [shoulders(100), arrow(38, 72, 38, 30)];

const elbow = (handX, handY, bulge) =>
  body(["M-10 146 H116", 40], [`M30 136 Q66 ${136 - bulge} 100 138Z`, 14], [`M120 146 L${handX} ${handY}`, 30], [`M${handX} ${handY} h0.1`, 42]);

const wheelchair = (arm) => [
  body(["M82 62 L78 116", 28], ["M80 120 H128 L140 166 H152", 17]),
  body(["M88 26 h0.1", 28]),
  dot(82, 146, 44, "wheel"), dot(82, 146, 34, "rim"), dot(82, 146, 4), dot(142, 184, 7, "wheel"),
  body([arm, 12]),
];

export const SHOULDERS = { rest: () => shoulders(128), shrug_left: shrug, shrug_right: () => mirrored(shrug()) };

export const ARMS = {
  rest: () => [line("M6 150 H194", "guide"), body(["M30 20 L36 124", 40], ["M38 128 H150", 30], ["M158 126 h8", 36])],
  clench: () => [elbow(132, 54, 50), line("M40 92 L32 80 M64 86 V72 M88 92 L96 80", "motion")],
  flex: () => [elbow(132, 54, 40), arrow(186, 128, 168, 58, -16)],
};

export const PUSHES = {
  rest: () => wheelchair("M82 62 L88 96 L116 106"),
  contact: () => [wheelchair("M82 62 L80 92 L102 118"), arrow(140, 70, 184, 70), dot(102, 118, 9, "grip")],
  recovery: () => [wheelchair("M82 62 L52 74 L44 100"), arrow(48, 40, 14, 76, -12)],
};

/** For a gesture of the user's own: a burst of muscle activity. */
export const anyGesture = () => [
  dot(100, 100, 78, "rim"),
  line("M36 100 H58 L66 84 L74 122 L84 58 L96 146 L108 54 L118 132 L127 82 L135 108 L142 100 H164", "motion"),
];
