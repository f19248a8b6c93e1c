import { html, put, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { finding, hint, icon } from "../parts.js";
import { count, sentence } from "../words.js";

const MOST_LISTED = 16;

export function electrodesView() {
  const element = html("div", { class: "column" });
  const draw = whenChanged((electrodes) => {
    if (!electrodes.length) return put(element, hint("Waiting for the signal…"));
    const good = electrodes.filter(({ level }) => level === "good");
    const troubles = new Map(); // One remedy for all the electrodes that need it.
    for (const { name, level, words } of electrodes) {
      if (level !== "good") troubles.set(words, { level, names: [...(troubles.get(words)?.names ?? []), name] });
    }
    return put(element,
      [...troubles].map(([words, { level, names }]) => finding(level, html("strong", {}, names.join(", ")), html("br"), sentence(words))),
      good.length > MOST_LISTED
        ? finding("good", `${count(good.length, "electrode")} are good.`)
        : html("ul", { class: "electrodes" }, good.map(({ name }) => html("li", {}, icon("good"), html("strong", {}, name), " good"))));
  });
  return { element, update: () => draw((model.electrodes ?? []).map(({ name, level, words }) => ({ name, level, words }))) };
}
