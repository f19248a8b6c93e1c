import { html, whenChanged } from "../dom.js";
import { model } from "../link.js";
import { act, fetched, tell } from "../messages.js";
import { button, card, column, finding, heading, hint, redraw, removal, row, textForm } from "../parts.js";
import { ridersView } from "../views/riders.js";
import { confusionTable } from "../views/verdict.js";
import { count, date, duration, fixed, named, sentence } from "../words.js";

const badge = (words) => html("span", { class: "badge" }, words);

function item(rider, kind, { name, modified, problem }, details, ...actions) {
  return html("li", { class: "item" },
    html("div", {}, html("strong", {}, date(modified)), problem ? finding("bad", sentence(problem)) : details),
    row(!problem && actions, removal(name, () => act("remove", { id: rider.id, kind, name }))));
}

function driveItem(rider, drive, reports) {
  const { name, summary } = drive;
  const holder = row();
  const link = () => html("a", { class: "button primary", href: reports.get(name), target: "_blank", rel: "noopener", "data-key": name }, "Open report");
  async function make() {
    const answer = await act("report", { id: rider.id, name });
    if (answer) reports.set(name, answer.url);
    if (answer) redraw(holder, link());
  }
  redraw(holder, reports.has(name) ? link() : button(summary ? "Get report" : "Make report", make, { "data-key": name }));
  const figures = summary && [
    duration(summary.time_s),
    `${fixed(summary.distance_m, 1)} m`,
    summary.collisions != null && count(summary.collisions, "collision"),
  ];
  const recording = name === model.session.recording;
  return item(rider, "drives", drive, hint(figures?.filter(Boolean).join(" · ") || name), recording ? badge("Being recorded") : holder);
}

function profileItem(rider, profile) {
  const { name, task, gestures, signal, review } = profile;
  const setting = task === "blink" ? "blink_profile" : "profile";
  const matrix = review && confusionTable(review);
  const details = [
    hint([(gestures ?? []).map(named).join(", "), signal?.replace(/ \(.*\)/, "")].filter(Boolean).join(" · ")),
    matrix && html("details", {}, html("summary", {}, "How it scored"), hint(review.summary), matrix),
  ];
  const use = button("Use", () => act("settings", { changes: { [setting]: name } }));
  return item(rider, "profiles", profile, details, rider.settings[setting] === name ? badge("In use") : use);
}

function recordingItem(rider, recording) {
  const task = ["push", "blink"].find((name) => recording.name.includes(name)) ?? "gesture";
  async function calibrate() {
    await act("close_take"); // Or this verdict would be taken for that of the cues.
    const review = await act("calibrate", { recording: recording.name, task });
    if (review) tell(review.ok ? review.summary : review.refusal);
  }
  return item(rider, "recordings", recording, hint(recording.name), task !== "blink" && button("Calibrate from it", calibrate));
}

function folder(rider, reports) {
  const { id, name, drives, profiles, recordings, settings_problem } = rider;
  const list = (title, items, none) => card(title, items.length ? html("ul", { class: "items" }, items) : hint(none));
  return [
    list("Drives", drives.map((drive) => driveItem(rider, drive, reports)), "None yet. Each drive in step 4 is recorded here."),
    list("Profiles", profiles.map((profile) => profileItem(rider, profile)), "None yet. Calibrating makes one."),
    list("Calibration recordings", recordings.map((recording) => recordingItem(rider, recording)), "None yet."),
    card("This rider",
      settings_problem && finding("bad", sentence(settings_problem)),
      textForm("Name", "Rename", (newName) => act("rename_rider", { id, name: newName }), name),
      html("div", { class: "item" }, hint("Removing a rider deletes their recordings, profiles and drives."), removal(name, () => act("remove_rider", { id })))),
  ];
}

export function reviewStep() {
  const [head, riders, files] = [heading("Review"), ridersView("Riders"), column()];
  const reports = new Map();
  const draw = whenChanged((rider) => redraw(files, rider && folder(rider, reports)));
  const load = fetched("rider", draw);
  const refresh = whenChanged((id) => (id ? load({ id }) : draw(null)));
  const forget = whenChanged(() => reports.clear());

  function update() {
    const { rider, revision, recording, status } = model.session;
    head.guide(rider ? "Make a drive's report to see its path, speeds and stops." : "Choose a rider to see their drives and profiles.");
    riders.update();
    forget(rider?.id);
    refresh(rider?.id, revision, recording, status, model.link);
  }
  return { element: [head.element, html("div", { class: "split flipped" }, riders.element, files)], update };
}
