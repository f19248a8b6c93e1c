// What the rider watches while calibrating.
import { html, put, say, svg, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act } from "../messages.js";
import { button, enable, meter, row } from "../parts.js";
import { picture } from "../pictures/picture.js";
import { sound } from "../sound.js";
import { duration, percent } from "../words.js";

const TOLERANCE = 0.05; // Of the maximum, to either side of the target.

function countdown() {
  const circle = (kind) => svg("circle", { class: kind, r: 44, pathLength: 1, transform: "rotate(-90)" });
  const [arc, number] = [circle("arc"), svg("text", { y: 14 })];
  const element = svg("svg", { class: "countdown", viewBox: "-50 -50 100 100", role: "timer", "aria-label": "Seconds left" }, circle("track"), arc, number);
  function set(leftS, ofS) {
    arc.setAttribute("stroke-dasharray", `${leftS / ofS} 1`);
    say(number, String(Math.ceil(leftS)));
  }
  return { element, set };
}

function forceTarget() {
  const [level, band, words] = [meter("Force"), html("div", { class: "band" }), html("p")];
  const element = html("div", { class: "force" }, html("div", {}, level.element, band), words);
  function set(share, target) {
    element.hidden = target == null || target >= 1;
    if (element.hidden) return;
    level.set(share / (2 * target)); // The target is in the middle.
    band.style.width = percent(TOLERANCE / target);
    const advice = share < target - TOLERANCE ? "Harder →" : share > target + TOLERANCE ? "← Softer" : "Hold it there";
    say(words, `${advice} (${percent(share ?? 0)} of maximum; the box is ${percent(target)})`);
  }
  return { element, set };
}

export function cuesView() {
  const [drawing, words, next] = [html("div"), html("p", { class: "words", "aria-live": "assertive" }), html("div", { class: "next" })];
  const [clock, force, progress, standing] = [countdown(), forceTarget(), meter("Progress"), html("span", { class: "hint" })];
  const loudly = (action) => () => {
    sound.allow();
    return action();
  };
  const pause = button("Pause", loudly(() => act(model.take.state === "paused" ? "resume" : "pause")));
  const redo = button("Redo the last one", loudly(() => act("redo")));
  const mute = button("", loudly(() => (sound.on = !sound.on)));
  const cue = html("div", { class: "cue" }, drawing, html("div", { class: "column" }, words, force.element, row(clock.element, next)));
  const element = html("section", { class: "card cues" }, cue, progress.element,
    html("div", { class: "item" }, standing, row(pause, redo, mute, button("Cancel", () => act("close_take")))));

  sound.allow(); // After a reload, if the browser remembers the press that began the cues.
  const seen = new Set(); // Rest is drawn as the part of the body that the other cues use.
  const drawCue = whenChanged((gesture, coming, beside) => {
    put(drawing, picture(gesture, beside));
    put(next, coming && [picture(coming.gesture, beside), html("span", {}, html("small", {}, "Next"), coming.words)]);
  });
  const ring = whenChanged((_step, gesture) => gesture && sound.play(gesture === "rest" ? "rest" : "gesture"));

  function update() {
    const { take } = model;
    const now = take.state === "recording" ? take.cue : null;
    const coming = now ? take.next : take.cue;
    for (const known of [take.cue, take.next]) if (known) seen.add(known.gesture);
    drawCue(now?.gesture ?? "rest", coming, [...seen]);
    ring(take.step, now?.gesture);
    cue.dataset.gesture = now?.gesture ?? "rest";
    say(words, now?.words ?? (take.state === "paused" ? "Paused" : "Waiting for the signal…"));
    clock.element.toggleAttribute("hidden", !now);
    if (now) clock.set(take.left_s, now.duration_s);
    force.set(take.level, now?.target);
    progress.set(take.progress);
    say(standing, `Repetition ${Math.max(1, take.repetition)} of ${take.repetitions} · ${duration(take.remaining_s)} left`);
    say(pause, take.state === "paused" ? "Carry on" : "Pause");
    pause.classList.toggle("primary", take.state === "paused");
    enable(redo, take.can_redo);
    say(mute, sound.on ? "Mute" : "Unmute");
  }
  return { element, update };
}
