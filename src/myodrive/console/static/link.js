// The page's one connection to the console: a stream of frames in, and actions out.
import { history } from "./history.js";

const STALE_MS = 2000;
const RETRY_MS = 1000;

/** The newest value of each key of the stream. `link` is connecting, live, stale or lost. */
export const model = { link: "connecting", session: null };

let socket;
let heardMs = 0;

export function send(message) {
  const open = socket?.readyState === WebSocket.OPEN;
  if (open) socket.send(JSON.stringify(message));
  return open;
}

/** Call `show` whenever the model has changed. */
export function connect(show) {
  const become = (link) => {
    model.link = link;
    show();
  };
  const open = () => {
    socket = new WebSocket(`${location.protocol === "https:" ? "wss" : "ws"}://${location.host}/stream`);
    socket.onopen = () => send({ type: "next" });
    socket.onmessage = ({ data }) => {
      const { traces, ...frame } = JSON.parse(data);
      if ("signal" in frame) history.restart(frame.signal);
      if (traces) history.append(traces);
      Object.assign(model, frame);
      heardMs = performance.now();
      // Asking only when the browser draws lets a slow or hidden page fall behind without building a queue.
      const asked = socket;
      requestAnimationFrame(() => asked === socket && send({ type: "next" }));
      become("live");
    };
    socket.onclose = () => {
      setTimeout(open, RETRY_MS);
      become("lost");
    };
  };
  open();
  setInterval(() => model.link === "live" && performance.now() - heardMs > STALE_MS && become("stale"), STALE_MS / 8);
}

/** Return the console's answer, or throw an Error in words that can be shown. */
export async function post(action, body = {}) {
  let response;
  try {
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
    response = await fetch(`/api/${action}`, request);
  } catch {
    throw new Error("The console did not answer. Check that it is still running.");
  }
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `The console refused that (${response.status}).`);
  return answer;
}
