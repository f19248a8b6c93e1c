// What every step is built from. There are no drop-down lists and no dialogs: an open one would keep the space bar
// and the pointer from reaching Stop.
import { html, put, say, svg } from "./dom.js";

// Each meaning has a shape of its own, so that colour is never needed.
const ICONS = {
  good: ["M12 1a11 11 0 1 0 0 22 11 11 0 0 0 0-22Z", "M7 12.5l3.5 3.5 6.5-7.5"],
  warn: ["M12 1.5 23.5 22H.5Z", "M12 9v6m0 3.5v.1"],
  bad: ["M7.5 1h9L23 7.5v9L16.5 23h-9L1 16.5v-9Z", "M8 8l8 8m0-8-8 8"],
  parked: ["M2 2h20v20H2Z", "M9.5 18V6.5H13a3.3 3.3 0 0 1 0 6.6H9.5"],
  driving: ["M12 1a11 11 0 1 0 0 22 11 11 0 0 0 0-22Z", "M12 18V6.5M7 11l5-5 5 5"],
  off: ["M12 1a11 11 0 1 0 0 22 11 11 0 0 0 0-22Z", "M7.5 12h9"],
  unknown: ["M12 0l12 12-12 12L0 12Z", "M9.3 9.8a2.7 2.7 0 1 1 2.7 3v.7m0 3.3v.1"],
};

export const icon = (kind) =>
  svg("svg", { class: `icon ${kind}`, viewBox: "0 0 24 24", "aria-hidden": "true" }, ICONS[kind].map((d) => svg("path", { d })));

export const finding = (kind, ...words) => html("div", { class: "finding" }, icon(kind), html("span", {}, words));
export const row = (...children) => html("div", { class: "row" }, children);
export const column = (...children) => html("div", { class: "column" }, children);
export const hint = (...words) => html("p", { class: "hint" }, words);
export const card = (title, ...children) => html("section", { class: "card" }, title && html("h2", {}, title), children);

/** A button that ignores presses while it is disabled, or while its last one is being carried out. */
export function button(label, action, attributes = {}) {
  const onclick = async () => {
    if (element.matches("[aria-disabled=true], [aria-busy=true]")) return;
    element.setAttribute("aria-busy", "true");
    try {
      await action();
    } finally {
      element.removeAttribute("aria-busy");
    }
  };
  const element = html("button", { type: "button", onclick, ...attributes }, label);
  return element;
}

export const primary = (label, action) => button(label, action, { class: "primary" });

/** Unlike `disabled`, this lets a button keep the keyboard's focus. */
export const enable = (element, enabled) => element.setAttribute("aria-disabled", String(!enabled));

/** A button that asks once more, in place, before it destroys anything. */
export function removal(what, action) {
  const holder = row();
  const show = (...children) => put(holder, children).lastChild.focus();
  const first = button("Remove", () => show(...second), { "aria-label": `Remove ${what}` });
  const second = [button("Remove for good", action, { class: "danger" }), button("Keep", () => show(first))];
  return put(holder, first);
}

export function textForm(label, submitLabel, submit, value = "") {
  const input = html("input", { type: "text", required: true, maxlength: 100, autocomplete: "off", value });
  const onsubmit = async (event) => {
    event.preventDefault();
    if (await submit(input.value.trim())) input.value = value && input.value;
  };
  return html("form", { class: "row", onsubmit }, html("label", {}, label, input), html("button", {}, submitLabel));
}

/** A step's title, what to do now, and the way on. */
export function heading(title, ...actions) {
  const guide = html("p", { id: "guide", role: "status" });
  const element = html("div", { class: "heading" }, html("div", {}, html("h1", { tabindex: -1 }, title), guide), row(actions));
  return { element, guide: (words) => say(guide, words) };
}

export function meter(label) {
  const fill = html("div");
  const element = html("div", { class: "meter", role: "meter", "aria-label": label, "aria-valuenow": 0 }, fill);
  const set = (share) => {
    const percent = Math.round(100 * Math.min(1, Math.max(0, share || 0)));
    fill.style.width = `${percent}%`;
    element.setAttribute("aria-valuenow", percent);
  };
  return { element, set };
}

/** Redraw part of the page, and give the focus back to the control with the same `data-key`. */
export function redraw(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  put(element, children);
  if (key) [...element.querySelectorAll("[data-key]")].find((control) => control.dataset.key === key)?.focus();
}
