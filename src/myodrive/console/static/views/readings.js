// Speed, obstacles, gesture and fatigue; or for an exoskeleton, its angle.
import { html, put, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { icon } from "../parts.js";
import { capital, degrees, fixed, named, percent } from "../words.js";

const CLOSE_M = 0.3;

// Each returns a figure, a line of words, and perhaps an icon.
const READINGS = {
  Speed({ pose, command }) {
    const { linear, angular } = pose ?? command ?? {};
    if (linear == null) return ["–", "Not heard yet"];
    const turning = Math.abs(angular) > 0.05 && `Turning ${angular > 0 ? "left" : "right"}`;
    const moving = Math.abs(linear) > 0.02 && (linear > 0 ? "Forward" : "Backward");
    return [`${fixed(Math.abs(linear), 2)} m/s`, moving || turning || "Standing still"];
  },
  Obstacles({ scan, pose }) {
    if (pose?.contact) return ["Touching", "Back away", "bad"];
    if (!scan) return ["Not watched", "No lidar is heard", "warn"];
    if (scan.nearest_m == null) return ["None seen", capital(scan.words)];
    return scan.nearest_m < CLOSE_M ? ["Close", scan.words, "warn"] : ["Clear", scan.words, "good"];
  },
  Gesture({ intent }) {
    return [intent ? named(intent.gesture) : "–", `Effort ${percent(intent?.effort ?? 0)}`];
  },
  Fatigue({ fatigue }) {
    const [title, kind] = { fresh: ["Fresh", "good"], tired: ["Tired", "warn"] }[fatigue?.level] ?? ["Unknown"];
    return [title, fatigue?.words ?? "Not measured", kind];
  },
  Elbow({ elbow }) {
    if (elbow?.angle_rad == null) return ["–", "Not heard yet"];
    return [degrees(elbow.angle_rad), elbow.wanted_rad == null ? "From straight" : `The ring is the aim: ${degrees(elbow.wanted_rad)}`];
  },
};
const SHOWN = { gesture: ["Speed", "Obstacles", "Gesture", "Fatigue"], push: ["Speed", "Fatigue"], joint: ["Elbow", "Fatigue"] };

function tile(title) {
  const element = html("div", { class: "reading", role: "group", "aria-label": title });
  const draw = whenChanged((figure, words, kind) =>
    put(element, html("h2", {}, title), html("strong", {}, kind && icon(kind), figure), html("p", { class: "hint" }, words)),
  );
  return { element, update: () => draw(...READINGS[title](model)) };
}

export function readingsView() {
  const tiles = SHOWN[model.session.task].map(tile);
  return { element: html("div", { class: "card readings" }, tiles.map((made) => made.element)), update: () => tiles.forEach((made) => made.update()) };
}
