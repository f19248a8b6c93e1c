// The list of riders, from which one is chosen, and the form that adds one.
import { html, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act, fetched } from "../messages.js";
import { button, card, hint, redraw, textForm } from "../parts.js";

export function ridersView(title) {
  const list = html("div", { class: "options" });
  const element = card(title, list, textForm("New rider's name", "Add", (name) => act("add_rider", { name })));
  const option = ({ id, name, problem }) =>
    button([html("strong", {}, name), problem && html("small", {}, problem)], () => act("choose_rider", { id }), {
      class: "option", "data-key": id, "aria-pressed": String(id === model.session.rider?.id),
    });
  const load = fetched("riders", (answer) => redraw(list, answer?.riders.length ? answer.riders.map(option) : hint("Nobody has been added yet.")));
  const refresh = whenChanged(() => load());
  return { element, update: () => refresh(model.session.revision, model.session.rider, model.link) };
}
