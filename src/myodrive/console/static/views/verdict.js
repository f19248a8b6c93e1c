// How a calibration went: its confusion matrix and advice.
import { html } from "../dom.js";
import { card, finding, hint } from "../parts.js";
import { named, percent, sentence } from "../words.js";

const headers = (names) => names.map((name) => html("th", { scope: "col" }, name));

function cell(share, right) {
  const element = html("td", { class: [right && "right", share > 0.6 && "dark", !(share >= 0.005) && "none"].filter(Boolean).join(" ") }, share == null ? "–" : percent(share));
  element.style.setProperty("--share", share > 0.6 ? 0.75 + share / 4 : 0.6 * share);
  return element;
}

export function confusionTable({ classes, confusion }) {
  if (!confusion?.length) return null;
  return html("div", { class: "scrolls" }, html("table", { class: "confusion" },
    html("caption", {}, "Each row is a gesture that was made, and each column what it was taken for. The boxed cells should be near 100%."),
    html("tr", {}, html("td"), headers(classes.map(named))),
    confusion.map((shares, made) =>
      html("tr", {}, html("th", { scope: "row" }, named(classes[made])), shares.map((share, taken) => cell(share, made === taken))))));
}

function rulesTable(rules) {
  return html("table", { class: "listing" },
    html("tr", {}, headers(["Rule", "Pushes caught", "Wrong help", ""])),
    rules.map(({ rule, caught, wrong, safe, chosen }) =>
      html("tr", {}, html("th", { scope: "row" }, named(rule)), [percent(caught), percent(wrong), chosen ? "Chosen" : safe ? "" : "Unsafe"].map((text) => html("td", {}, text)))));
}

/** `redoButton` makes the button for a doubtful repetition. */
export function verdict(review, redoButton) {
  const { ok, refusal, summary, advice, suspects, rules } = review;
  const matrix = confusionTable(review);
  return [
    matrix && card("How well the gestures are told apart", matrix),
    card("Advice",
      finding(ok ? "good" : "bad", html("strong", {}, sentence(ok ? summary : refusal))),
      advice.map((words) => finding("warn", sentence(words))),
      suspects.map((suspect) => html("div", { class: "item" }, finding("warn", sentence(suspect.words)), redoButton(suspect))),
      ok && !advice.length && !suspects.length && hint("Nothing needs changing. The profile is saved with the rider."),
      rules?.length > 0 && rulesTable(rules)),
  ];
}
