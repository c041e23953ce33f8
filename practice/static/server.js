// Talking to the room's server, and saying so when that goes wrong.

import { byId } from "./dom.js";

const POLL_MS = 400;
const GONE = "The practice room is not answering. Is it still running?";

let user;
let version = "";
let draw;
let queue = Promise.resolve();

function report(problem) {
  const notice = byId("problem");
  notice.textContent = problem ?? "";
  notice.hidden = !problem;
}

async function fetchScreen() {
  try {
    const asked = user;
    const response = await fetch(`/api/screen?${new URLSearchParams({ user, version })}`);
    if (byId("problem").textContent === GONE) report(null);
    if (response.status === 204) return;
    const screen = await response.json();
    if (screen.problem) return report(screen.problem);
    if (asked !== user) return;
    version = screen.version;
    return screen;
  } catch {
    report(GONE);
  }
}

// One at a time, so that an older screen is never drawn over a newer one.
function refresh() {
  queue = queue.then(fetchScreen).then((screen) => screen && draw(screen)).catch(reportError);
  return queue;
}

export function watch(onScreen) {
  draw = onScreen;
  const poll = () => refresh().then(() => setTimeout(poll, POLL_MS));
  poll();
}

export function become(id) {
  user = id;
  version = "";
  if (draw) refresh();
}

export async function send(gesture, details = {}) {
  try {
    const response = await fetch(`/api/${gesture}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ user, ...details }),
    });
    if (response.status >= 500) return { problem: "That failed. The terminal says why." };
    return await response.json();
  } catch {
    return { problem: GONE };
  }
}

export async function act(gesture, details) {
  const answer = await send(gesture, details);
  report(answer.problem);
  await refresh();
  return answer;
}
