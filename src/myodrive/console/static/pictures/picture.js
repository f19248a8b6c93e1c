import { svg } from "../dom.js";
import { ARMS, PUSHES, SHOULDERS, anyGesture } from "./arms.js";
import { FACES, blinks } from "./faces.js";
import { HANDS, thumb } from "./hands.js";

const FAMILIES = [HANDS, FACES, SHOULDERS, ARMS, PUSHES];
const familyOf = (gesture) =>
  /^blink/.test(gesture) ? FACES : FAMILIES.find((family) => Object.hasOwn(family, gesture));

function strokes(gesture, beside) {
  if (gesture === "rest") return (beside.filter((name) => name !== "rest").map(familyOf).find(Boolean) ?? HANDS).rest();
  const parts = gesture.split("+");
  // Both at once: side by side, at a little over half the size.
  if (parts.length === 2) return parts.map((part, n) => svg("g", { transform: `translate(${n * 92 - 4} 42) scale(0.58)` }, strokes(part.trim(), beside)));
  const [, kind, number] = /^(press|relax|blink)_(\d+)$/.exec(gesture) ?? [];
  if (kind === "blink") return blinks(number);
  if (kind && number <= 90) return thumb(Number(number), kind === "press");
  return (familyOf(gesture)?.[gesture] ?? anyGesture)();
}

/** Draw a gesture. Rest shows the part of the body that the gestures `beside` it use. Words always go with it. */
export const picture = (gesture, beside = []) =>
  svg("svg", { class: "picture", viewBox: "0 0 200 200", "aria-hidden": "true" }, strokes(gesture, beside));
