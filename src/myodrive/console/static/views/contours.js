// A grid's activity as filled contours. Darker is stronger, so the map also reads in grey.
import { html, put, say, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { unit } from "../words.js";
import { COLOURS, roundUp, smallestRange } from "./canvas.js";

const BANDS = [[247, 250, 232], [219, 239, 196], [172, 221, 184], [116, 197, 190], [62, 165, 192], [30, 124, 176], [30, 80, 150], [20, 40, 100]];
const LONG_SIDE_PX = 416;
const CONTOUR_SHADE = 0.72;

/** The value between electrodes on a smooth curve (Catmull-Rom); `at` counts electrodes. */
function between(values, at) {
  const index = Math.floor(at);
  const [a, b, c, d] = [-1, 0, 1, 2].map((offset) => values[Math.min(values.length - 1, Math.max(0, index + offset))]);
  const t = at - index;
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

function withoutHoles(pad) {
  const around = (row, column) => [pad[row - 1]?.[column], pad[row + 1]?.[column], pad[row][column - 1], pad[row][column + 1]];
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / (values.length || 1);
  return pad.map((cells, row) => cells.map((value, column) => value ?? mean(around(row, column).filter((near) => near != null))));
}

function paint(canvas, pad, top) {
  const cell = Math.ceil(LONG_SIDE_PX / Math.max(pad.length, pad[0].length));
  const [width, height] = [cell * pad[0].length, cell * pad.length];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d");
  const image = pen.createImageData(width, height);
  const rows = withoutHoles(pad).map((cells) => Float32Array.from({ length: width }, (_, x) => between(cells, x / cell - 0.5)));
  const above = new Uint8Array(width);
  for (let y = 0, pixel = 0; y < height; y++) {
    // The curve is linear in its values, so a row of pixels is a weighted sum of four rows of electrodes.
    const index = Math.floor(y / cell - 0.5);
    const [a, b, c, d] = [-1, 0, 1, 2].map((offset) => rows[Math.min(rows.length - 1, Math.max(0, index + offset))]);
    const [wa, wb, wc, wd] = [0, 1, 2, 3].map((n) => between([0, 1, 2, 3].map((m) => Number(m === n)), y / cell + 0.5 - index));
    for (let x = 0; x < width; x++, pixel += 4) {
      const value = wa * a[x] + wb * b[x] + wc * c[x] + wd * d[x];
      const band = Math.max(0, Math.min(BANDS.length - 1, Math.floor((BANDS.length * value) / top)));
      const shade = (y && band !== above[x]) || (x && band !== above[x - 1]) ? CONTOUR_SHADE : 1;
      above[x] = band;
      for (let part = 0; part < 3; part++) image.data[pixel + part] = shade * BANDS[band][part];
      image.data[pixel + 3] = 255;
    }
  }
  pen.putImageData(image, 0, 0);
  Object.assign(pen, { fillStyle: COLOURS.paper, strokeStyle: COLOURS.muted });
  pen.beginPath();
  pad.forEach((cells, row) => cells.forEach((value, column) => value != null && pen.rect((column + 0.5) * cell - 1.5, (row + 0.5) * cell - 1.5, 3, 3)));
  pen.fill();
  pen.stroke();
}

export function contoursView() {
  const [pads, topLabel] = [html("div", { class: "pads" }), html("span")];
  const swatches = BANDS.map((band) => {
    const swatch = html("i");
    swatch.style.background = `rgb(${band})`;
    return swatch;
  });
  const element = html("div", { class: "contours" }, pads, html("div", { class: "legend" }, "0", html("span", {}, swatches), topLabel));
  const makePads = whenChanged((length) =>
    put(pads, Array.from({ length }, (_, n) => html("canvas", { role: "img", "aria-label": `Contour map of pad ${n + 1}` }))),
  );
  let [drawn, recentPeak] = [null, 0];

  function update() {
    const { map, signal } = model;
    if (!map || !signal || map === drawn) return;
    drawn = map;
    recentPeak = Math.max(map.peak ?? 0, 0.99 * recentPeak, smallestRange(signal.unit) / 2);
    const top = roundUp(0.7 * recentPeak);
    makePads(map.pads.length);
    map.pads.forEach((pad, index) => paint(pads.children[index], pad, top));
    say(topLabel, `${top} ${unit(signal.unit)}`);
  }
  return { element, update };
}
