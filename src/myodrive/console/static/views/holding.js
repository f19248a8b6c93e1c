// Keys and buttons that choose the synthetic rider's gesture for as long as they are held.
import { html, put, whenChanged } from "../dom.js";
import { model, send } from "../link.js";
import { card } from "../parts.js";
import { picture } from "../pictures/picture.js";
import { named } from "../words.js";

const REPEAT_MS = 150; // The console lets go by itself when the repeats end.
const ARROWS = { forward: ["ArrowUp", "↑"], backward: ["ArrowDown", "↓"], left: ["ArrowLeft", "←"], right: ["ArrowRight", "→"] };

export function holdingView(left) {
  const buttons = html("div", { class: "holds" });
  const element = card("Hold a key or a button to move the synthetic rider", buttons);
  const held = new Map(); // From a key or a pointer to its gesture. The newest wins.
  let keys = new Map();

  const tell = () => send({ type: "gesture", gesture: [...held.values()].at(-1) ?? "" });
  const press = (by, gesture) => held.set(by, gesture) && tell();
  const release = (by) => held.delete(by) && tell();
  const releaseAll = () => [...held.keys()].forEach(release);

  function onKeyDown(event) {
    const gesture = event.key === "Enter" ? event.target.dataset.gesture : keys.get(event.key);
    if (!gesture || event.target.matches("input") || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (!event.repeat) press(event.code, gesture); // A key that is still down after Stop does not count again.
  }

  const draw = whenChanged((gestures, mapping) => {
    releaseAll();
    keys = new Map();
    element.hidden = !gestures.length;
    put(buttons, gestures.map((gesture, index) => {
      const direction = Object.keys(ARROWS).find((way) => mapping[way] === gesture);
      const [key, symbol] = ARROWS[direction] ?? (gestures.length === 1 ? ARROWS.forward : [`${index + 1}`, `${index + 1}`]);
      keys.set(key, gesture).set(`${index + 1}`, gesture);
      const onpointerdown = (event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        press(event.pointerId, gesture);
      };
      const onlostpointercapture = (event) => release(event.pointerId);
      const oncontextmenu = (event) => event.preventDefault();
      return html("button", { type: "button", "data-gesture": gesture, "aria-keyshortcuts": key, onpointerdown, onlostpointercapture, oncontextmenu },
        picture(gesture), html("span", {}, named(gesture), html("small", {}, html("kbd", { "aria-hidden": "true" }, symbol), " ", direction)));
    }));
  });

  const repeating = setInterval(() => held.size && tell(), REPEAT_MS);
  window.addEventListener("keydown", onKeyDown, { signal: left });
  window.addEventListener("keyup", (event) => release(event.code), { signal: left });
  for (const type of ["blur", "stop"]) window.addEventListener(type, releaseAll, { signal: left });
  left.addEventListener("abort", () => {
    clearInterval(repeating);
    releaseAll();
  });

  function update() {
    if (model.link !== "live") releaseAll();
    draw(model.session.keyboard, model.controls?.mapping ?? {});
    for (const button of buttons.children) button.setAttribute("aria-pressed", button.dataset.gesture === model.session.held);
  }
  return { element, update };
}
