// Wake, Park and Reset, and the gestures by which riders do the first two themselves.
import { html, put, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act } from "../messages.js";
import { button, card, enable, hint, primary } from "../parts.js";
import { picture } from "../pictures/picture.js";
import { named } from "../words.js";

function sequence(verb, steps) {
  const gestures = steps.map((step) => step.replace(/:tap$/, ""));
  const figure = (step, index) =>
    html("li", {}, picture(gestures[index - 1] ?? "rest", gestures), step.endsWith(":tap") ? "Short tap" : named(step));
  return [hint(`Or ${verb} it by gesture, a second for each:`), html("ol", { class: "sequence" }, ["rest", ...steps, "rest"].map(figure))];
}

export function wakingView() {
  const [wake, park, reset] = [primary("Wake", () => act("wake")), button("Park", () => act("park")), button("Reset", () => act("reset"))];
  const pictures = html("div");
  const element = card("", html("div", { class: "row even" }, wake, park, reset), pictures);
  const draw = whenChanged((verb, steps) => {
    put(pictures, steps.length > 0 && sequence(verb, steps)).hidden = !steps.length;
  });

  function update() {
    const state = model.link === "live" ? model.state : null;
    const latched = state?.mode === "stopped" && state.reason === "estop";
    enable(wake, state?.mode === "parked" && !state.stop_pending);
    enable(park, !state || state.mode === "driving");
    enable(reset, latched);
    reset.classList.toggle("primary", latched);
    const verb = model.state?.mode === "driving" ? "park" : "wake";
    draw(verb, model.controls?.[`${verb}_sequence`] ?? []);
  }
  return { element, update };
}

/** What to do next, whatever is being driven. */
export function nextMove() {
  const { state, session, intent, controls } = model;
  if (!state) return "";
  if (state.mode === "stopped") return state.reason === "estop" ? "When it is safe to go on, press Reset and then Wake." : "Put right what is named below. It then parks by itself.";
  if (state.mode === "parked") return "Ask the rider to relax, then press Wake.";
  if (session.task === "push") return "Push on the rims. The motors help while the arm works.";
  if (session.task === "joint") return "Tense the arm to lift it, and relax to let it down.";
  if (intent?.direction === "unsure") return "The taps were not clear. Rest for two seconds, and begin again.";
  const taps = Object.entries(controls?.mapping ?? {}).filter(([, how]) => how.includes(","));
  if (taps.length) return Object.entries(controls.mapping).map(([way, how]) => `${named(way)}: ${how.replaceAll("_", " ")}.`).join(" ");
  return "Hold a gesture to move, and relax to stop. More effort goes faster.";
}
