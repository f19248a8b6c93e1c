// The answer to the user's last action, when it needs saying.
import { html, put } from "./dom.js";
import { post } from "./link.js";
import { sentence } from "./words.js";

const box = document.getElementById("message");

export function tell(words) {
  const dismiss = html("button", { type: "button", onclick: () => tell("") }, "Dismiss");
  if (box.contains(document.activeElement)) document.querySelector("h1")?.focus();
  put(box, words && [html("span", {}, sentence(words)), dismiss]);
}

/** Post an action and return its answer, or show why it was refused and return null. */
export async function act(action, body) {
  tell("");
  try {
    return await post(action, body);
  } catch (error) {
    tell(error.message);
    return null;
  }
}

/** Return a function that asks a question and passes `use` the answer, or null. An overtaken answer is dropped. */
export function fetched(action, use) {
  let newest;
  return async (body) => {
    const asked = (newest = post(action, body).catch(() => null));
    const answer = await asked;
    if (asked === newest) use(answer);
  };
}
