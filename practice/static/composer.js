// The box at the foot of the page: a command, a message, a reply in a thread or a text.

import { byId } from "./dom.js";
import { act } from "./server.js";

const box = byId("command");
const replying = byId("replying");
let showing;
let place;
let usualHint = "";
let thread = null;

export function offer(words) {
  replyIn(null);
  box.value = words;
  box.focus();
}

export function replyIn(message) {
  thread = message?.key ?? null;
  replying.hidden = !message;
  showHint();
  if (!message) return;
  replying.firstChild.textContent = `In the thread of: ${message.summary}`;
  box.focus();
}

function hint(me) {
  if (place === "phone") return me.phone ? `Text as ${me.name}` : "This person has no phone number";
  if (!me.slack) return "This person has no Slack account";
  return place === "dms" ? "Reply, or type help" : "/strike help, or a message";
}

function showHint() {
  const inThread = place === "dms" ? "Reply" : "Reply; press @ to ask the bot";
  box.placeholder = thread ? inThread : usualHint;
}

export function showComposer(me, now) {
  place = now;
  if (showing !== `${me.id} ${place}`) replyIn(null);
  showing = `${me.id} ${place}`;
  usualHint = hint(me);
  showHint();
  byId("mention").hidden = place !== "channel" || !me.slack;
}

export function startComposer({ bot, go, scrollToEnd }) {
  async function send(event) {
    event.preventDefault();
    const text = box.value;
    box.value = "";
    if (place === "home") go("channel");
    const { problem } = await (place === "phone" ? act("text", { text }) : act("write", { text, place, thread }));
    if (problem) box.value ||= text;
    if (!thread) scrollToEnd();
  }

  byId("composer").addEventListener("submit", send);
  replying.lastChild.addEventListener("click", () => replyIn(null));
  byId("mention").addEventListener("click", () => {
    box.value = `@${bot} ${box.value}`;
    box.focus();
  });
}
