// One text or call in the phone log, with the ways to answer it.

import { el } from "./dom.js";
import { act } from "./server.js";

const KEYS = [..."123456789*0#"];

const bubble = (words, theirs) => el("p", { class: theirs ? "said theirs" : "said" }, words);

function heading({ kind, incoming, name, number }) {
  return `${kind === "call" ? "Call" : "Text"} ${incoming ? "from" : "to"} ${name ?? number}`;
}

function outcome({ status, error_code, answered_by, direction, incoming, keypad }) {
  if (keypad) return "waiting for a key";
  if (direction !== "outbound-api") return incoming ? null : "sent by Twilio, not the bot";
  if (answered_by?.startsWith("machine")) return "voicemail";
  return error_code ? `${status} (${error_code})` : status;
}

function textBack(owner) {
  const onclick = ({ target }) => target.dispatchEvent(new CustomEvent("textback", { bubbles: true, detail: owner }));
  return el("button", { class: "reply", onclick }, "Text back");
}

function keypad(call) {
  return el("div", { class: "keypad", role: "group", "aria-label": "Keypad" },
    KEYS.map((keys) => el("button", { onclick: () => act("keys", { call, keys }) }, keys)));
}

export function drawContact(contact) {
  const { incoming, name, number, owner } = contact;
  return el("article", { class: incoming ? "contact incoming" : "contact", "aria-label": heading(contact) },
    el("p", { class: "byline" },
      el("strong", {}, heading(contact)),
      [name && number, contact.time, outcome(contact)].filter(Boolean).map((words) => el("span", {}, words)),
      owner && !incoming && contact.kind === "text" && textBack(owner)),
    bubble(contact.body, incoming),
    contact.turns.flatMap(([keys, heard]) => [bubble(`Pressed ${keys}`, true), heard && bubble(heard)]),
    contact.keypad && keypad(contact.sid));
}
