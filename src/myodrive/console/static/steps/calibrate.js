// Three pages in turn: choosing, following the cues, and the verdict. The console knows which, so a reload keeps the place.
import { html, put, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act } from "../messages.js";
import { button, column, enable, heading, primary, row } from "../parts.js";
import { goTo } from "../route.js";
import { sound } from "../sound.js";
import { cuesView } from "../views/cues.js";
import { protocolsView } from "../views/protocols.js";
import { ridersView } from "../views/riders.js";
import { verdict } from "../views/verdict.js";
import { sentence } from "../words.js";

function choosingPage() {
  const [riders, protocols] = [ridersView("Who is riding?"), protocolsView()];
  const start = primary("Start the cues", () => {
    sound.allow();
    return act("take", protocols.choice());
  });
  const head = heading("Calibrate", start);

  function update() {
    const { rider, task } = model.session;
    riders.update();
    protocols.update();
    enable(start, Boolean(rider && protocols.choice()));
    if (task === "joint") head.guide("An exoskeleton is calibrated in a terminal, with myodrive calibrate --task joint. Go on to Practise.");
    else if (!rider) head.guide("First choose the rider, or add a new one.");
    else head.guide("Turn the screen to the rider, and start the cues. Leave out any gesture that is hard to make.");
  }
  return { element: [head.element, html("div", { class: "split flipped" }, riders.element, column(protocols.protocolCard, protocols.gestureCard))], update };
}

function cuesPage() {
  const [head, cues] = [heading("Follow the cues"), cuesView()];

  function update() {
    const { notice, state } = model.take;
    const usual = state === "paused" ? "Everything so far is saved. Press Carry on when the rider is ready." : "Copy each picture with a firm, comfortable effort until its countdown ends.";
    head.guide(notice && state !== "paused" ? sentence(notice) : `${notice ? sentence(notice) : ""} ${usual}`.trim());
    cues.update();
  }
  return { element: [head.element, cues.element], update };
}

function verdictPage() {
  const [onward, again] = [primary("Next: Practise", () => goTo("practise")), button("New calibration", () => act("close_take"))];
  const [head, content] = [heading("Calibration result", again, onward), html("div")];
  const redoButton = ({ at_s }) => button("Redo this one", () => act("redo", { at_s }));
  const waiting = (...children) => put(content, html("section", { class: "card gate" }, children));

  async function calibrate(channels = []) {
    waiting(html("div", { class: "spinner" }), html("p", {}, "Learning from the recording…"));
    if (!model.session.calibrating && !(await act("calibrate", { channels }))) ask();
  }

  function ask() {
    if (model.take?.task !== "blink") return waiting(primary("Try again", () => calibrate()));
    return waiting(html("p", {}, "Which channel is on the forehead?"), row((model.signal?.channels ?? []).map((name) => button(name, () => calibrate([name])))));
  }

  const draw = whenChanged((review) => {
    if (review) return put(content, html("div", { class: "split halves" }, verdict(review, redoButton)));
    sound.play("finished");
    return model.take.task === "blink" ? ask() : calibrate();
  });

  function update() {
    const { review } = model;
    draw(review ?? null);
    onward.hidden = !review?.ok;
    again.classList.toggle("primary", review?.ok === false);
    if (!review) head.guide("That was the last cue. The rider can relax.");
    else head.guide(review.ok ? "The profile is ready. Read the advice, then try it in the simulator." : "This recording is not safe to drive with. Follow the advice, and try again.");
  }
  return { element: [head.element, content], update };
}

export function calibrateStep() {
  const element = html("div", { class: "page" });
  let [made, page] = [null, null];

  function update() {
    const { take } = model;
    const make = !take ? choosingPage : take.state === "finished" ? verdictPage : cuesPage;
    if (make !== made) {
      [made, page] = [make, make()];
      put(element, page.element);
    }
    page.update();
  }
  return { element, update };
}
