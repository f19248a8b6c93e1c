import { html, put } from "./dom.js";
import { connect, model } from "./link.js";
import { act, tell } from "./messages.js";
import { currentStep } from "./route.js";
import { showStatus } from "./status.js";
import { calibrateStep } from "./steps/calibrate.js";
import { driveStep } from "./steps/drive.js";
import { practiseStep } from "./steps/practise.js";
import { reviewStep } from "./steps/review.js";
import { signalStep } from "./steps/signal.js";
import { armStop } from "./stop.js";
import { capital } from "./words.js";

// A step takes an AbortSignal that fires when it is left, and returns its `element` and an `update` for each frame.
const STEPS = { signal: signalStep, calibrate: calibrateStep, practise: practiseStep, drive: driveStep, review: reviewStep };
const main = document.querySelector("main");
const links = Object.keys(STEPS).map((name, index) =>
  html("a", { href: `#${name}` }, html("span", { "aria-hidden": "true" }, index + 1), capital(name)),
);
let shown;

function show(name) {
  shown?.leaving.abort();
  const leaving = new AbortController();
  shown = { leaving, ...STEPS[name](leaving.signal) };
  put(main, shown.element).scrollTo(0, 0);
  main.dataset.step = name;
  document.title = `${capital(name)} · myodrive`;
  for (const link of links) link.setAttribute("aria-current", link.hash === `#${name}` ? "step" : "false");
  shown.update();
}

/** Run the graph that a step needs. Real motors are never turned on by moving between steps. */
async function prepare(name) {
  const { session, take } = model;
  if (name !== "calibrate" && ["recording", "waiting"].includes(take?.state)) await act("pause");
  const stage = name === "practise" || (name === "drive" && (session.simulated_drive || session.stage === name)) ? name : "signal";
  if (session.managed) await act("stage", { stage });
}

/** Opening the page changes nothing: it joins whatever is going on. */
function firstStep() {
  const { session, take } = model;
  if (take && take.state !== "finished" && session.stage === "signal") return "calibrate";
  if (session.managed && session.stage !== "signal") return session.stage;
  return Object.hasOwn(STEPS, currentStep()) ? currentStep() : "signal";
}

function update() {
  showStatus();
  if (!model.session) return;
  if (!shown) {
    const name = firstStep();
    history.replaceState(null, "", `#${name}`);
    show(name);
  }
  shown.update();
  // A control that has gone takes the focus with it, and the keyboard would start again from the top.
  if (lastFocused && document.activeElement === document.body && !lastFocused.offsetParent) main.querySelector("h1").focus();
}

let lastFocused;
document.addEventListener("focusin", (event) => (lastFocused = event.target));
window.addEventListener("hashchange", () => {
  if (!shown || !Object.hasOwn(STEPS, currentStep())) return;
  tell("");
  show(currentStep());
  main.querySelector("h1").focus();
  prepare(currentStep());
});
armStop();
put(document.querySelector("nav"), links);
showStatus();
connect(update);
