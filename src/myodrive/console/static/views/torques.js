// What the arm asks of the motors, and what the supervisor lets them give.
import { html } from "../dom.js";
import { model } from "../link.js";
import { card } from "../parts.js";
import { fixed } from "../words.js";
import { bar } from "./bars.js";

const TORQUES = {
  gesture: {},
  push: {
    "Asked for": ({ assist }) => assist && (assist.request_nm[0] + assist.request_nm[1]) / 2,
    "Left motor": ({ assist }) => assist?.command_nm[0],
    "Right motor": ({ assist }) => assist?.command_nm[1],
  },
  joint: { "Asked for": ({ elbow }) => elbow?.request_nm, Motor: ({ elbow }) => elbow?.command_nm },
};

export function torquesView() {
  const bars = Object.entries(TORQUES[model.session.task]).map(([label, read]) => ({ read, ...bar(label) }));
  const element = card("Torque", html("div", { class: "bars torques" }, bars.map((made) => made.element)));
  element.hidden = !bars.length;

  function update() {
    for (const { read, set } of bars) set(Math.abs(read(model)) / (model.assist ?? model.elbow)?.max_nm, `${fixed(read(model), 1)} N m`);
  }
  return { element, update };
}
