// Scrolling traces. Samples come in bursts, and the view glides after them at the screen's own rate.
import { history } from "../history.js";
import { model } from "../link.js";
import { unit } from "../words.js";
import { COLOURS, roundUp, smallestRange, stroke, surface, write } from "./canvas.js";

const [LEFT, BOTTOM] = [64, 22];
const GLIDE_MS = 60;

function largest(first, last) {
  let found = 0;
  for (const ring of [...history.low, ...history.high]) {
    for (let n = first; n < last; n++) found = Math.max(found, Math.abs(ring[n % ring.length]) || 0);
  }
  return found;
}

export function tracesView(left) {
  let drawn;
  const { element, begin } = surface("traces", "Live traces of the muscles' signal", () => (drawn = null));
  let [chasing, newest, lastMs, range] = [0, 0, 0, 0];

  function draw({ channels, shown, columns_per_s, window_s, signal, unit: unitName }) {
    const { pen, width, height } = begin();
    const columns = columns_per_s * window_s;
    const [first, last] = [Math.max(0, Math.ceil(newest - columns)), Math.floor(newest)];
    const [step, lane] = [(width - LEFT) / columns, (height - BOTTOM) / shown.length];
    const needed = Math.max(largest(first, last), smallestRange(unitName));
    if (needed > range || needed < range / 2.5) range = roundUp(needed);
    const raw = signal === "raw";
    const scale = (lane - 2) / (raw ? 2 * range : range);
    shown.forEach((channel, index) => {
      const zero = Math.round(lane * (index + (raw ? 0.5 : 1)));
      stroke(pen, COLOURS.line, [[LEFT, zero + 0.5], [width, zero + 0.5]]);
      write(pen, channels[channel].slice(0, 8), 0, lane * (index + 0.5));
      const [low, high] = [history.low[index], history.high[index]];
      pen.fillStyle = COLOURS.accent;
      // Plain rectangles cost a fraction of a jagged path. Each reaches to its neighbour, and NaN leaves a gap.
      for (let n = first; n < last; n++) {
        const [now, before] = [n % low.length, Math.max(first, n - 1) % low.length];
        const top = high[now] < low[before] ? low[before] : high[now];
        const bottom = low[now] > high[before] ? high[before] : low[now];
        pen.fillRect(width - (newest - n) * step, zero - top * scale - 0.5, step + 0.4, (top - bottom) * scale + 1);
      }
    });
    write(pen, `${window_s} s ago`, LEFT, height - 8);
    write(pen, `each row: ${raw ? "±" : "0 to "}${range} ${unit(unitName)}`, (LEFT + width) / 2, height - 8, "center");
    write(pen, "now", width, height - 8, "right");
  }

  function animate(nowMs) {
    if (left.aborted) return;
    requestAnimationFrame(animate);
    const { signal } = model;
    if (!signal) return;
    const behind = history.total - newest;
    if (behind < 0 || behind > (signal.columns_per_s * signal.window_s) / 2) chasing = newest = history.total;
    const share = 1 - Math.exp((lastMs - nowMs) / GLIDE_MS);
    chasing += share * (history.total - chasing);
    newest += share * (chasing - newest);
    lastMs = nowMs;
    if (drawn != null && Math.abs(newest - drawn) < 0.02) return;
    drawn = newest;
    draw(signal);
  }
  requestAnimationFrame(animate);
  return element;
}
