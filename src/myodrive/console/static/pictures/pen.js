// The strokes that the cue pictures are made of, on a square of 200 units.
import { svg } from "../dom.js";

const OUTLINE = 6;

/** One outlined shape from overlapping parts. A part is [path, thickness]; a closed path is also filled. */
export function body(...parts) {
  const layer = (name, extra) =>
    parts.map(([d, width]) => svg("path", { d, class: name + (d.endsWith("Z") ? " solid" : ""), "stroke-width": width + extra }));
  return svg("g", {}, layer("edge", OUTLINE), layer("skin", 0));
}

export const line = (d, kind = "") => svg("path", { d, class: `line ${kind}` });
export const dot = (cx, cy, r, kind = "dot") => svg("circle", { cx, cy, r, class: kind });
export const label = (x, y, text) => svg("text", { x, y }, text);
export const moved = (transform, ...children) => svg("g", { transform }, children);
export const mirrored = (...children) => moved("translate(200 0) scale(-1 1)", children);

/** An arrow from one point to another, bowed to its left by `bow`. */
export function arrow(x0, y0, x1, y1, bow = 0) {
  const share = bow / Math.hypot(x1 - x0, y1 - y0);
  const [x, y] = [(x0 + x1) / 2 + share * (y1 - y0), (y0 + y1) / 2 - share * (x1 - x0)];
  const heading = (Math.atan2(y1 - y, x1 - x) * 180) / Math.PI;
  return [
    line(`M${x0} ${y0} Q${x} ${y} ${x1} ${y1}`, "motion"),
    moved(`translate(${x1} ${y1}) rotate(${heading})`, line("M-9 -8 L1 0 L-9 8", "motion")),
  ];
}
