import { html } from "../dom.js";

const style = getComputedStyle(document.documentElement);
export const COLOURS = Object.fromEntries(
  ["ink", "muted", "faint", "line", "paper", "tint", "accent", "bad", "ramp"].map((name) => [name, style.getPropertyValue(`--${name}`)]),
);
const SMALLEST_RANGE = { uV: 100, mV: 0.1, V: 1e-4 };

/** The least that a plot's full height stands for, so that a resting muscle looks quiet. */
export const smallestRange = (unit) => SMALLEST_RANGE[unit] ?? 20;

/** The next round number: 1, 1.5, 2, 3, 5, 7, 10 and so on. */
export function roundUp(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * [1, 1.5, 2, 3, 5, 7, 10].find((step) => step * decade >= value * 0.999)).toPrecision(2));
}

/** A canvas that fills its box. `begin()` clears it, and returns its pen and its size in CSS pixels. */
export function surface(kind, label, onResize = () => {}) {
  const canvas = html("canvas", { role: "img", "aria-label": label });
  const element = html("div", { class: `surface ${kind}` }, canvas);
  const pen = canvas.getContext("2d", { alpha: false });
  let [width, height] = [1, 1];
  new ResizeObserver(([{ contentRect }]) => {
    [width, height] = [Math.max(1, contentRect.width), Math.max(1, contentRect.height)];
    Object.assign(canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
    begin();
    onResize();
  }).observe(element);

  function begin() {
    pen.setTransform(canvas.width / width, 0, 0, canvas.height / height, 0, 0);
    Object.assign(pen, { fillStyle: COLOURS.paper, font: `13px ${style.fontFamily}`, textBaseline: "middle", textAlign: "left", lineWidth: 1 });
    pen.fillRect(0, 0, width, height);
    return { pen, width, height };
  }
  return { element, begin };
}

export function stroke(pen, colour, points) {
  pen.strokeStyle = colour;
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}

export function write(pen, text, x, y, textAlign = "left") {
  Object.assign(pen, { fillStyle: COLOURS.muted, textAlign });
  pen.fillText(text, x, y);
}
