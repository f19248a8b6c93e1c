// Names and numbers as people read them.

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const sentence = (text) => capital(text) + (/[.!?…]$/.test(text) ? "" : ".");
export const named = (identifier) => capital(identifier.replaceAll("_", " "));
export const percent = (share) => `${Math.round(100 * share)}%`;
export const degrees = (radians) => `${Math.round((radians * 180) / Math.PI)}°`;
export const unit = (name) => (name === "uV" ? "µV" : name);
export const count = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
export const date = (iso) => new Date(iso).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** A number that is unknown is a dash, and one that rounds to zero has no sign. */
export const fixed = (value, digits) => (value == null ? "–" : (Number(value.toFixed(digits)) + 0).toFixed(digits));

export function duration(seconds) {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole} s`;
  return `${Math.floor(whole / 60)} min${whole % 60 ? ` ${whole % 60} s` : ""}`;
}
