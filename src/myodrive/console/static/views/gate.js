// Stands in for a step's content until the graph that it needs is running.
import { html, put, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act } from "../messages.js";
import { button, primary, row } from "../parts.js";
import { goTo } from "../route.js";

const STARTS = {
  signal: ["Another window is practising or driving. Looking at the signal here ends that.", "Show the signal"],
  practise: ["Practice uses a simulator, so no real motor turns.", "Start practice"],
  drive: ["This drive is simulated, so no real motor turns.", "Start the drive"],
  motors: ["This turns on the real motors, parked. Clear the space around the rider, and keep the wired stop button in reach.", "Turn on the motors"],
};

/** `update()` returns whether the content is showing. */
export function gate(stage, content) {
  const notice = html("section", { class: "card gate" });
  const start = () => act("stage", { stage });
  const draw = whenChanged((status, real) => {
    if (status === "starting") return put(notice, html("div", { class: "spinner" }), html("p", {}, "Starting. This takes a few seconds…"));
    if (status) return put(notice, html("p", {}, status === "failed" ? "It could not keep running." : "It has ended."), primary("Start again", start));
    const [words, label] = STARTS[real ? "motors" : stage];
    return put(notice, html("p", {}, words), row(primary(label, start), stage !== "signal" && button("Calibrate first", () => goTo("calibrate"))));
  });

  function update() {
    const { managed, stage: running, status, simulated_drive } = model.session;
    const open = !managed || (running === stage && status === "running");
    [content.hidden, notice.hidden] = [!open, open];
    if (!open) draw(running === stage ? status : "", stage === "drive" && !simulated_drive);
    return open;
  }
  return { element: [notice, content], update };
}
