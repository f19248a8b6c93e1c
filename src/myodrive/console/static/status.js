// What surrounds every step: the chair's state, the rider, and whether any of it can be believed.
import { html, put, say, whenChanged } from "./dom.js";
import { model } from "./link.js";
import { icon } from "./parts.js";
import { motorless } from "./stop.js";
import { sentence } from "./words.js";

const ALARMS = {
  lost: "Connection lost. This page is out of date and cannot stop the chair: use the wired stop button. Reconnecting…",
  stale: "No news from the console. This page is out of date and Stop may not work: use the wired stop button.",
};
const MODES = { parked: ["parked", "Parked"], driving: ["driving", "Driving"], stopped: ["bad", "Stopped"] };
const byId = (id) => document.getElementById(id);

function stateNow() {
  const { link, session, state } = model;
  if (link === "connecting") return ["off", "Connecting", "Looking for the console…"];
  if (link !== "live") return ["unknown", "Unknown", "The chair may be moving."];
  if (state?.stop_pending) return ["warn", "Stopping", "Not confirmed yet. If it keeps moving, use the wired stop button."];
  if (state) {
    const [kind, title] = MODES[state.mode];
    return [kind, state.mode === "driving" && session.task !== "gesture" ? "Assisting" : title, state.words];
  }
  if (motorless()) return ["off", "Motors off", "Nothing can move in this step."];
  if (session.status === "starting") return ["off", "Starting", "It will be parked."];
  return ["unknown", "Unknown", "The safety supervisor has not been heard."];
}

function warning() {
  const { link, session, flowing, nodes } = model;
  if (link !== "live" || session.status === "starting") return "";
  if (session.problem) return sentence(session.problem);
  if (session.status !== "running" || flowing) return session.notice;
  const driver = nodes?.find((node) => node.name === "emg_driver" && node.level !== "good");
  return `No signal is arriving. ${driver ? sentence(driver.words) : "Check that the sensor is on and connected."}`;
}

const showState = whenChanged((kind, title, words, simulated) => {
  byId("state").className = kind;
  const badge = simulated != null && html("span", { class: "badge" }, simulated ? "Simulated" : "Real motors");
  put(byId("state"), icon(kind), html("div", {}, html("strong", {}, title), " ", badge, html("p", {}, words)));
});

export function showStatus() {
  document.body.dataset.link = model.link;
  document.body.toggleAttribute("data-silent", !model.flowing);
  say(byId("alarm"), ALARMS[model.link] ?? "");
  say(byId("warning"), warning());
  say(byId("rider"), model.session?.rider?.name ?? "");
  showState(...stateNow(), model.state ? model.session.simulated : null);
}
