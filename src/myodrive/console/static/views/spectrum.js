import { model } from "../link.js";
import { COLOURS, roundUp, stroke, surface, write } from "./canvas.js";

const [LEFT, BOTTOM, SPAN_DB] = [46, 22, 60];

export function spectrumView() {
  let drawn;
  let topDb = -Infinity;
  const { element, begin } = surface("spectrum", "The signal's spectrum, before filtering", () => (drawn = null));

  function update() {
    const { spectrum } = model;
    if (spectrum === drawn) return;
    drawn = spectrum;
    const { pen, width, height } = begin();
    if (!spectrum) return;
    const peakDb = Math.max(...spectrum.db.slice(1).map((db) => db ?? -Infinity));
    if (!Number.isFinite(peakDb)) return;
    if (peakDb > topDb || peakDb < topDb - SPAN_DB / 2) topDb = 10 * Math.ceil(peakDb / 10 + 0.5);
    const topHz = spectrum.step_hz * (spectrum.db.length - 1);
    const x = (hz) => LEFT + ((width - LEFT - 2) * hz) / topHz;
    const y = (db) => 8 + (height - BOTTOM - 8) * Math.min(1, (topDb - (db ?? -Infinity)) / SPAN_DB);
    const curve = spectrum.db.map((db, bin) => [x(bin * spectrum.step_hz), y(db)]).slice(1);
    stroke(pen, COLOURS.tint, [[curve[0][0], y(null)], ...curve, [x(topHz), y(null)]]);
    pen.fillStyle = COLOURS.tint;
    pen.fill();
    for (let db = topDb; db >= topDb - SPAN_DB; db -= 20) {
      stroke(pen, COLOURS.line, [[LEFT, y(db)], [width, y(db)]]);
      write(pen, db === topDb ? `${db} dB` : db, LEFT - 6, y(db), "right");
    }
    for (let hz = 0; hz < 0.93 * topHz; hz += roundUp(topHz / 5)) write(pen, hz, x(hz), height - 8, "center");
    write(pen, "Hz", width, height - 8, "right");
    pen.lineWidth = 2;
    stroke(pen, COLOURS.accent, curve);
  }
  return { element, update };
}
