// The chair from above: on its course in a simulator, and amid what its lidar sees anywhere.
import { model } from "../link.js";
import { COLOURS, stroke, surface, write } from "./canvas.js";

const MARGIN_M = 0.5;
const AROUND_M = 3;

function corners({ centre: [x, y], size: [length, width], yaw }) {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return [[1, 1], [1, -1], [-1, -1], [-1, 1]].map(([along, across]) => [
    x + (along * length * cos - across * width * sin) / 2,
    y + (along * length * sin + across * width * cos) / 2,
  ]);
}

function drawCourse(pen, { walls, ramps, route }, pixel) {
  for (const [boxes, colour] of [[ramps, COLOURS.ramp], [walls, COLOURS.muted]]) {
    for (const box of boxes) {
      stroke(pen, colour, corners(box));
      pen.fillStyle = colour;
      pen.fill();
    }
  }
  pen.lineWidth = 2 * pixel;
  pen.setLineDash([6 * pixel, 6 * pixel]);
  stroke(pen, COLOURS.faint, [[0, 0], ...route.map((leg) => leg.to)]);
  pen.setLineDash([]);
  for (const radius of [4, 10]) {
    pen.beginPath();
    pen.arc(...route.at(-1).to, radius * pixel, 0, 2 * Math.PI);
    pen.stroke();
  }
}

function drawChair(pen, { front_m: front, back_m: back, half_width_m: half }, touching) {
  const block = (colour, ...box) => {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.roundRect(...box, 0.06);
    pen.fill();
  };
  block(touching ? COLOURS.bad : COLOURS.accent, -back, -0.72 * half, back + front, 1.44 * half);
  for (const side of [-half, 0.72 * half]) block(COLOURS.ink, -back, side, 2 * back, 0.28 * half);
  Object.assign(pen, { lineWidth: 0.07, lineCap: "round", lineJoin: "round" });
  stroke(pen, COLOURS.paper, [[0.45 * front, 0.4 * half], [0.7 * front, 0], [0.45 * front, -0.4 * half]]);
}

export function courseView() {
  let drawn;
  const { element, begin } = surface("course", "The chair and its surroundings, from above", () => (drawn = null));

  function update() {
    const { course, footprint, scan } = model;
    // Without a course the chair stays in the middle, facing up.
    const pose = course && model.pose ? model.pose : { x: 0, y: 0, yaw: course ? 0 : Math.PI / 2 };
    const now = [course, model.pose, scan];
    if (drawn?.every((part, index) => part === now[index])) return;
    drawn = now;
    const { pen, width, height } = begin();
    if (height < 48) return; // It has not been laid out yet.
    const points = course
      ? [[pose.x, pose.y], ...course.route.map((leg) => leg.to), ...[...course.walls, ...course.ramps].flatMap(corners)]
      : [[-AROUND_M, -AROUND_M], [AROUND_M, AROUND_M]];
    const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...points.map((point) => point[axis]))));
    const scale = Math.min(width / (x1 - x0 + MARGIN_M), (height - 24) / (y1 - y0 + MARGIN_M));
    stroke(pen, COLOURS.muted, [[1, height - 12], [1, height - 6], [1 + scale, height - 6], [1 + scale, height - 12]]);
    write(pen, "1 m", scale + 8, height - 8);
    if (course) write(pen, "Follow the dashes to the ring", width, height - 8, "right");
    pen.save();
    pen.transform(scale, 0, 0, -scale, width / 2 - (scale * (x0 + x1)) / 2, (height - 24) / 2 + (scale * (y0 + y1)) / 2);
    pen.lineWidth = 1 / scale;
    if (course) drawCourse(pen, course, 1 / scale);
    pen.translate(pose.x, pose.y);
    pen.rotate(pose.yaw);
    pen.fillStyle = COLOURS.ink;
    if (!course) for (const [x, y] of scan?.points ?? []) pen.fillRect(x - 2 / scale, y - 2 / scale, 4 / scale, 4 / scale);
    if (footprint) drawChair(pen, footprint, pose.contact);
    pen.restore();
  }
  return { element, update };
}
