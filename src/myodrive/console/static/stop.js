// The Stop button, and the space bar that presses it.
import { say } from "./dom.js";
import { model, post, send } from "./link.js";
import { tell } from "./messages.js";

const stopButton = document.getElementById("stop");

/** Whether the running graph has nothing in it that could move. */
export const motorless = () => model.session?.managed && model.session.stage === "signal" && !model.state;

async function stop() {
  window.dispatchEvent(new Event("stop"));
  send({ type: "stop" }); // By both ways, since either may be the one that is stuck.
  try {
    await post("stop");
    if (model.take?.state === "recording") await post("pause").catch(() => {}); // The cues may have just ended.
  } catch {
    tell("Stop may not have reached the chair. Use the wired stop button.");
  }
}

/** A name may have spaces in it, but only while the chair is known to be still. Any doubt makes the key a stop. */
function typesASpace(target) {
  const still = motorless() || (model.state && model.state.mode !== "driving" && !model.command?.linear && !model.command?.angular);
  return target.matches?.("input[type=text]") && model.link === "live" && still;
}

function onSpace(event) {
  if (event.key !== " " && event.code !== "Space") return;
  if (event.type === "keyup") stopButton.classList.remove("pressed");
  if (typesASpace(event.target)) return;
  // Browsers press the focused button as the key comes up, so both halves are taken.
  event.preventDefault();
  event.stopImmediatePropagation();
  if (event.type === "keydown" && !(event.repeat && stopButton.matches(".pressed"))) {
    stopButton.classList.add("pressed");
    stop();
  }
}

function showFocus() {
  stopButton.classList.remove("pressed");
  say(stopButton.querySelector("small"), document.hasFocus() ? "Space bar" : "Keys go to another window");
}

export function armStop() {
  // A finger that lands and slides never clicks. Enter and screen readers click without a pointer.
  stopButton.addEventListener("pointerdown", stop);
  stopButton.addEventListener("click", (event) => event.detail === 0 && stop());
  for (const type of ["keydown", "keyup"]) window.addEventListener(type, onSpace, { capture: true });
  for (const type of ["focus", "blur"]) window.addEventListener(type, showFocus);
  showFocus();
}
