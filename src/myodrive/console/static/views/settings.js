// Which gesture goes which way, and how fast. They are kept with the rider.
import { html, say, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act, tell } from "../messages.js";
import { hint, primary, redraw, row } from "../parts.js";
import { named } from "../words.js";

const DIRECTIONS = ["forward", "backward", "left", "right"];
const LIMITS = { max_speed_mps: "Top speed", max_reverse_mps: "Reversing", max_turn_radps: "Turning" };

function slider(name, { value, low, high, unit }, changes) {
  const figure = html("span", { "aria-hidden": "true" });
  const input = html("input", { type: "range", min: low, max: high, step: 0.05, value, "data-key": name });
  const show = (number) => {
    say(figure, `${number.toFixed(2)} ${unit}`);
    input.setAttribute("aria-valuetext", figure.textContent);
  };
  input.addEventListener("input", () => show((changes[name] = input.valueAsNumber)));
  show(value);
  return html("label", { class: "setting" }, html("span", {}, LIMITS[name]), input, figure);
}

function mappingRows(mapping, gestures, changes) {
  const chosen = Object.fromEntries(DIRECTIONS.map((way) => [way, mapping[way] ?? "none"]));
  const inputs = [];
  let [edited, before] = ["", {}];
  function choose(direction, gesture) {
    // Arrow keys choose every gesture on their way, and only the last may count.
    if (direction !== edited) [edited, before] = [direction, { ...chosen }];
    Object.assign(chosen, before);
    // A gesture has one direction, so the two directions swap.
    const other = DIRECTIONS.find((way) => gesture !== "none" && chosen[way] === gesture);
    if (other) chosen[other] = chosen[direction];
    chosen[direction] = gesture;
    Object.assign(changes, chosen);
    for (const input of inputs) input.checked = chosen[input.name] === input.value;
  }
  function choice(name, value) {
    inputs.push(html("input", { type: "radio", name, value, checked: chosen[name] === value, onchange: () => choose(name, value) }));
    return html("label", { class: "choice" }, inputs.at(-1), named(value));
  }
  return DIRECTIONS.map((way) =>
    html("div", { class: "setting", role: "radiogroup", "aria-label": named(way) }, html("span", {}, named(way)), row([...gestures, "none"].map((name) => choice(way, name)))),
  );
}

export function settingsView() {
  const content = html("div", { class: "column" });
  const element = html("details", { class: "card" }, html("summary", {}, "Gestures and speed limit"), content);
  const draw = whenChanged(({ mapping, limits }, classes, rider) => {
    const changes = {};
    const byTaps = Object.values(mapping).some((how) => !classes.includes(how));
    async function save() {
      const answer = await act("settings", { changes });
      if (answer?.notice) tell(answer.notice);
    }
    redraw(content,
      html("div", { class: "settings" },
        html("div", {}, byTaps
          ? Object.entries(mapping).map(([way, how]) => html("div", { class: "setting" }, html("span", {}, named(way)), named(how)))
          : mappingRows(mapping, classes.filter((name) => name !== "rest"), changes)),
        html("div", {}, Object.keys(LIMITS).filter((name) => limits[name]).map((name) => slider(name, limits[name], changes)))),
      rider
        ? row(primary("Save", save), hint(model.session.managed ? "Saving stops the chair, and starts it again parked." : "They take effect at the next launch."))
        : hint("Choose a rider in Calibrate to save these."));
  });

  function update() {
    const { controls, intent, session } = model;
    element.hidden = !controls?.mapping || !intent;
    if (!element.hidden) draw(controls, intent.classes, session.rider?.id);
  }
  return { element, update };
}
