import { html } from "../dom.js";
import { model } from "../link.js";
import { button, column, heading } from "../parts.js";
import { goTo } from "../route.js";
import { barsView } from "../views/bars.js";
import { gate } from "../views/gate.js";
import { holdingView } from "../views/holding.js";
import { machineView } from "../views/machine.js";
import { torquesView } from "../views/torques.js";
import { nextMove, wakingView } from "../views/waking.js";

export function practiseStep(left) {
  const head = heading("Practise", button("Next: Drive", () => goTo("drive")));
  const views = [machineView(), holdingView(left), wakingView(), barsView(), torquesView()];
  const [machine, holding, waking, bars, torques] = views.map((view) => view.element);
  const content = gate("practise", html("div", { class: "split" }, column(machine, holding), column(waking, bars, torques)));

  function update() {
    if (!content.update()) return head.guide("Try the gestures in a simulator, before any real motor turns.");
    // Beside a launched graph there is only the real chair, which practice must not wake.
    waking.hidden = !model.session.simulated;
    head.guide(waking.hidden ? "This is the real chair. Keep it parked, and watch the bars as the rider tries each gesture." : nextMove());
    return views.forEach((view) => view.update());
  }
  return { element: [head.element, content.element], update };
}
