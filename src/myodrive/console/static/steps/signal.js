import { html, say } from "../dom.js";
import { model } from "../link.js";
import { card, column, heading, hint, primary } from "../parts.js";
import { goTo } from "../route.js";
import { contoursView } from "../views/contours.js";
import { electrodesView } from "../views/electrodes.js";
import { gate } from "../views/gate.js";
import { holdingView } from "../views/holding.js";
import { spectrumView } from "../views/spectrum.js";
import { tracesView } from "../views/traces.js";
import { capital, count } from "../words.js";

function guide({ flowing, electrodes }) {
  if (!flowing || !electrodes?.length) return "Put the sensor on the rider, and switch it on.";
  const poor = electrodes.filter(({ level }) => level !== "good").length;
  if (poor) return `See to ${count(poor, "electrode")} before you go on. The list says how.`;
  return "Every electrode is good. Ask the rider to tense and relax: the traces should swell and settle.";
}

export function signalStep(left) {
  const head = heading("Check the signal", primary("Next: Calibrate", () => goTo("calibrate")));
  const [electrodes, spectrum, contours, holding] = [electrodesView(), spectrumView(), contoursView(), holdingView(left)];
  const [sensor, map] = [hint(), card("Map", contours.element)];
  const traces = card("", html("div", { class: "item" }, html("h2", {}, "Muscle activity"), sensor), tracesView(left));
  const content = gate("signal", html("div", { class: "split" },
    column(html("div", { class: "activity" }, traces, map), holding.element),
    column(card("Electrodes", electrodes.element), card("Spectrum", spectrum.element, hint("A spike at 50 or 60 Hz is mains hum.")))));

  function update() {
    head.guide(guide(model));
    if (!content.update()) return;
    const { signal } = model;
    const some = signal?.shown.length < signal?.channels.length ? `${signal.shown.length} of ` : "";
    say(sensor, signal ? [capital(signal.device), some + count(signal.channels.length, "channel"), `${signal.rate} Hz`].filter(Boolean).join(" · ") : "");
    map.hidden = !model.map;
    for (const view of [electrodes, spectrum, contours, holding]) view.update();
  }
  return { element: [head.element, content.element], update };
}
