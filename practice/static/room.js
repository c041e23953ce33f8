// The page itself: who you are, where you are looking and the clock.

import { offer, showComposer, startComposer } from "./composer.js";
import { byId, el, keep } from "./dom.js";
import { scrollToEnd, showFeed } from "./feed.js";
import { showModal } from "./modal.js";
import { act, become, send, watch } from "./server.js";

const about = await (await fetch("/api/about")).json();
const tabs = [...document.querySelectorAll("[role=tab]")];
let user = about.user;
let place = "channel";
let screen;

const hasSlack = (id) => screen?.people.find((person) => person.id === id).slack ?? true;

// "try" is a tab only on a narrow screen, where it covers the place last looked at.
function go(tab, id = user) {
  if (id !== user) become((user = id));
  if (tab !== "try") place = tab;
  document.body.dataset.tab = tab;
  for (const each of tabs) each.setAttribute("aria-selected", each.dataset.tab === tab);
  if (tab === "home" && hasSlack(user)) act("home");
  if (screen?.user === user) draw(screen);
}

function draw(next) {
  screen = next;
  const me = screen.people.find(({ id }) => id === user);
  byId("clock").textContent = screen.clock;
  byId("place").textContent = {
    channel: `#${about.channel}`,
    dms: `Direct messages to ${me.name}`,
    home: `Home for ${me.name}`,
    phone: "Texts and calls",
  }[place];
  showCount(byId("unread"), me.unread);
  showCount(byId("rung"), screen.phone.filter(({ incoming }) => !incoming).length);
  showPeople(screen.people);
  showFeed(screen, place, me);
  showComposer(me, place);
  showModal(screen.modal);
  if (document.body.dataset.tab === "dms" && me.unread) send("read", { up_to: screen.dms.at(-1).key });
}

function showCount(badge, count) {
  badge.textContent = count;
  badge.hidden = !count;
}

function showPeople(people) {
  const groups = [...new Set(people.map(({ group }) => group))];
  const option = ({ id, name, unread, slack }) =>
    el("option", { value: id }, name, unread && ` (${unread} unread)`, !slack && " (phone only)");
  keep(byId("who"), groups.map((name) => [name, people.filter(({ group }) => group === name)]),
    ([name, members]) => el("optgroup", { label: name || "People" }, members.map(option)));
  byId("who").value = user;
  keep(byId("waiting"), people.filter(({ unread }) => unread), ({ id, name, unread }) =>
    el("button", { "aria-label": `${name}, ${unread} unread`, onclick: () => go("dms", id) },
      name, el("span", { class: "count" }, unread)));
}

async function moveClock(minutes) {
  const buttons = document.querySelectorAll("[data-minutes]");
  for (const button of buttons) button.disabled = true;
  await act("clock", { minutes });
  for (const button of buttons) button.disabled = false;
}

function drawStep({ text, user_id, command, minutes, writes, texts }) {
  const typed = (label, tab, words = label) => {
    const onclick = () => {
      go(tab, user_id ?? user);
      offer(words);
    };
    return el("button", { class: "typed", onclick }, label);
  };
  const look = () => go(hasSlack(user_id) ? "dms" : "phone", user_id);
  const wait = () => {
    go(place);
    moveClock(minutes);
  };
  const duration = minutes % 60 ? `${minutes} min` : `${minutes / 60} h`;
  return el("li", {},
    el("p", {}, text),
    command && typed(command, "channel", command.startsWith("/") ? command : `/strike ${command}`),
    writes && typed(writes, writes.startsWith("@") ? "channel" : "dms"),
    texts && typed(texts, "phone"),
    user_id && !(command || writes || texts) &&
      el("button", { onclick: look }, user_id.startsWith("+") ? "Open the phone" : "Open their DMs"),
    minutes && el("button", { "data-minutes": minutes, onclick: wait }, `Move the clock ${duration}`));
}

document.title = `Practice: ${about.title}`;
byId("title").textContent = about.title;
byId("channel-tab").append(el("span", {}, `#${about.channel}`));
byId("suggestions").append(...about.suggestions.map(({ title, steps }, index) =>
  el("details", { open: index === 0 }, el("summary", {}, title), el("ol", {}, steps.map(drawStep)))));
startComposer({ bot: about.bot, go, scrollToEnd });
byId("feed").addEventListener("textback", ({ detail }) => {
  go("phone", detail);
  offer("");
});
byId("who").addEventListener("change", ({ target }) => go(hasSlack(target.value) ? place : "phone", target.value));
byId("problem").addEventListener("click", ({ target }) => (target.hidden = true));
for (const tab of tabs) tab.addEventListener("click", () => go(tab.dataset.tab));
for (const button of document.querySelectorAll(".clock button")) {
  button.addEventListener("click", () => moveClock(button.dataset.minutes));
}

become(user);
go(place);
watch(draw);
