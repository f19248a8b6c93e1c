import { html } from "../dom.js";
import { button, column, heading } from "../parts.js";
import { goTo } from "../route.js";
import { gate } from "../views/gate.js";
import { holdingView } from "../views/holding.js";
import { machineView } from "../views/machine.js";
import { readingsView } from "../views/readings.js";
import { settingsView } from "../views/settings.js";
import { torquesView } from "../views/torques.js";
import { nextMove, wakingView } from "../views/waking.js";

export function driveStep(left) {
  const head = heading("Drive", button("Finish and review", () => goTo("review")));
  const views = [readingsView(), machineView(), holdingView(left), wakingView(), torquesView(), settingsView()];
  const [readings, machine, holding, waking, torques, settings] = views.map((view) => view.element);
  const content = gate("drive", html("div", { class: "page" }, html("div", { class: "split" }, column(machine, holding), column(waking, torques, readings)), settings));

  function update() {
    const open = content.update();
    head.guide(open ? nextMove() : "Every drive starts parked. It is recorded if a rider is chosen.");
    if (open) views.forEach((view) => view.update());
  }
  return { element: [head.element, content.element], update };
}
