// Choosing a calibration and its gestures.
import { html, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { fetched } from "../messages.js";
import { button, card, column, hint, redraw, row, textForm } from "../parts.js";
import { picture } from "../pictures/picture.js";
import { duration, named, sentence } from "../words.js";

const OWN_GESTURES = ["refit", "push"];

/** `choice()` is the body of the `take` action, or null. */
export function protocolsView() {
  const [options, toggles, sets, unsuited] = [html("div", { class: "options two" }), html("div", { class: "gestures" }), row(), column()];
  const others = html("details", {}, html("summary", {}, "Other gestures"), column(sets, textForm("A gesture of your own", "Add gesture", (name) => offer([...offered, name], [...wanted, name]))));
  const gestureCard = card("Gestures", toggles, others);
  const unsuitedBox = html("details", {}, html("summary", {}, "Not available now"), unsuited);
  const protocolCard = card("Which calibration?", options, unsuitedBox);
  let [protocols, chosen, picked, offered, wanted] = [[], null, "", [], []];

  function offer(names, ticked = names) {
    [offered, wanted] = [[...new Set(names)], [...new Set(ticked)]];
    const fixed = OWN_GESTURES.includes(chosen?.name);
    const toggle = (name) => offer(offered, offered.filter((each) => wanted.includes(each) !== (each === name)));
    redraw(toggles, offered.map((name) =>
      button([picture(name), html("span", {}, named(name))], () => toggle(name), {
        class: "option", "data-key": name, "aria-pressed": String(wanted.includes(name)), "aria-disabled": String(fixed),
      })));
    [gestureCard.hidden, others.hidden] = [!chosen, fixed];
    return true;
  }

  function choose(protocol) {
    const changed = String(protocol?.gestures) !== String(chosen?.gestures) || OWN_GESTURES.includes(protocol?.name);
    chosen = protocol;
    redraw(options, protocols.length ? protocols.map(option) : hint("Waiting for a signal that can be calibrated here…"));
    if (changed) offer(protocol?.gestures ?? []);
    else offer(offered, wanted);
  }

  function option(protocol) {
    const { name, title, summary, duration_s } = protocol;
    const pick = () => {
      picked = name;
      choose(protocol);
    };
    return button([html("strong", {}, title, html("span", {}, duration(duration_s))), html("small", {}, summary)], pick, {
      class: "option", "data-key": name, "aria-pressed": String(protocol === chosen),
    });
  }

  const load = fetched("protocols", (answer) => {
    const all = answer?.protocols ?? [];
    protocols = all.filter(({ problem }) => !problem);
    unsuitedBox.hidden = protocols.length === all.length;
    redraw(unsuited, all.filter(({ problem }) => problem).map(({ title, problem }) => hint(html("strong", {}, title), ": ", sentence(problem))));
    redraw(sets, Object.entries(answer?.gesture_sets ?? {}).map(([name, gestures]) => button(named(name), () => offer(gestures))));
    const suited = protocols.filter(({ task }) => task === model.session.task);
    choose(protocols.find(({ name }) => name === picked) ?? suited.find(({ name }) => name === "refit") ?? suited[0]);
  });
  const refresh = whenChanged(() => load());

  return {
    protocolCard,
    gestureCard,
    choice: () => (chosen && wanted.length ? { protocol: chosen.name, gestures: OWN_GESTURES.includes(chosen.name) ? [] : wanted } : null),
    update: () => refresh(model.session.revision, model.session.rider, model.signal, model.link),
  };
}
