// The thing that is driven: a chair, or an elbow exoskeleton.
import { svg } from "../dom.js";
import { model } from "../link.js";
import { card } from "../parts.js";
import { body, dot, line } from "../pictures/pen.js";
import { degrees } from "../words.js";
import { courseView } from "./course.js";

function chairView() {
  const course = courseView();
  return { element: card("", course.element), update: course.update };
}

function elbowView() {
  const forearm = svg("g", {}, body(["M0 0 V66", 21], ["M0 76 V84", 25]), line("M0 0 V56 M-14 50 H14", "motion"));
  const [wanted, range] = [svg("g", {}, line("M0 0 V100", "guide"), dot(0, 108, 7, "wheel")), line("", "rim")];
  const drawing = svg("svg", { class: "picture elbow", viewBox: "-70 -100 210 222", role: "img" },
    range, wanted, body(["M0 -300 V0", 27]), forearm, line("M0 -70 V0 M-17 -56 H17", "motion"), dot(0, 0, 11, "grip"));
  const turn = (part, radians) => part.setAttribute("transform", `rotate(${(-180 * radians) / Math.PI})`);
  const onArc = (radians) => `${108 * Math.sin(radians)} ${108 * Math.cos(radians)}`;

  function update() {
    const { angle_rad, wanted_rad, min_rad, max_rad } = model.elbow ?? {};
    drawing.setAttribute("aria-label", angle_rad == null ? "The arm" : `The arm, bent by ${degrees(angle_rad)}`);
    if (max_rad != null) range.setAttribute("d", `M${onArc(min_rad)} A108 108 0 0 0 ${onArc(max_rad)}`);
    turn(forearm, angle_rad ?? 0);
    turn(wanted, wanted_rad ?? 0);
    wanted.setAttribute("visibility", wanted_rad == null ? "hidden" : "visible");
  }
  return { element: card("", drawing), update };
}

export const machineView = () => (model.session.task === "joint" ? elbowView() : chairView());
