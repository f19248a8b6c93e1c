// What the decoder makes of the signal: each gesture's likelihood, and the effort.
import { html, put, say, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { card, meter } from "../parts.js";
import { named, percent } from "../words.js";

export function bar(label) {
  const [level, figure] = [meter(label), html("span")];
  const element = html("div", { class: "bar" }, html("span", {}, label), level.element, figure);
  const set = (share, text = percent(share ?? 0)) => {
    level.set(share);
    say(figure, text);
  };
  return { element, set };
}

export function barsView() {
  const [list, effort] = [html("div"), bar("Effort")];
  const element = card("What the muscles say", html("div", { class: "bars" }, list, effort.element));
  let bars = [];
  const makeBars = whenChanged((classes) => {
    bars = classes.map((name) => bar(named(name)));
    put(list, bars.map((made) => made.element));
  });

  function update() {
    const { intent } = model;
    element.hidden = !intent;
    if (!intent) return;
    makeBars(intent.classes);
    bars.forEach((each, index) => {
      each.set(intent.probabilities[index]);
      each.element.setAttribute("aria-current", intent.classes[index] === intent.gesture);
    });
    effort.set(intent.effort);
  }
  return { element, update };
}
