// The page itself: who you are, where you are looking, the clock and the command box.

import { byId, el, keep } from "./dom.js";
import { scrollToEnd, showFeed } from "./feed.js";
import { showModal } from "./modal.js";
import { act, become, send, watch } from "./server.js";

const about = await (await fetch("/api/about")).json();
const tabs = [...document.querySelectorAll("[role=tab]")];
let user = about.user;
let place = "channel";
let screen;

// "try" is a tab only on a narrow screen, where it covers the place last looked at.
function go(tab, id = user) {
  if (id !== user) become((user = id));
  if (tab !== "try") place = tab;
  document.body.dataset.tab = tab;
  for (const each of tabs) each.setAttribute("aria-selected", each.dataset.tab === tab);
  if (tab === "home") act("home");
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
  showCount(byId("rung"), screen.phone.length);
  showPeople(screen.people);
  showFeed(screen, place);
  showModal(screen.modal);
  if (document.body.dataset.tab === "dms" && me.unread) send("read", { up_to: screen.dms.at(-1).key });
}

function showCount(badge, count) {
  badge.textContent = count;
  badge.hidden = !count;
}

function showPeople(people) {
  const groups = [...new Set(people.map(({ group }) => group))];
  const option = ({ id, name, unread }) =>
    el("option", { value: id }, unread ? `${name} (${unread} unread)` : name);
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

function drawStep({ text, user_id, command, minutes }) {
  const offer = () => {
    go("channel", user_id ?? user);
    byId("command").value = command.startsWith("/") ? command : `/strike ${command}`;
    byId("command").focus();
  };
  const wait = () => {
    go(place);
    moveClock(minutes);
  };
  const duration = minutes % 60 ? `${minutes} min` : `${minutes / 60} h`;
  return el("li", {},
    el("p", {}, text),
    command && el("button", { class: "typed", onclick: offer }, command),
    user_id && !command && el("button", { onclick: () => go("dms", user_id) }, "Open their DMs"),
    minutes && el("button", { "data-minutes": minutes, onclick: wait }, `Move the clock ${duration}`));
}

async function sendCommand(event) {
  event.preventDefault();
  const box = byId("command");
  const text = box.value;
  box.value = "";
  if (place !== "dms") go("channel");
  const { problem } = await act("command", { text, place });
  if (problem) box.value ||= text;
  scrollToEnd();
}

document.title = `Practice: ${about.title}`;
byId("title").textContent = about.title;
byId("channel-tab").append(el("span", {}, `#${about.channel}`));
byId("suggestions").append(...about.suggestions.map(({ title, steps }, index) =>
  el("details", { open: index === 0 }, el("summary", {}, title), el("ol", {}, steps.map(drawStep)))));
byId("composer").addEventListener("submit", sendCommand);
byId("who").addEventListener("change", ({ target }) => go(place, target.value));
byId("problem").addEventListener("click", ({ target }) => (target.hidden = true));
for (const tab of tabs) tab.addEventListener("click", () => go(tab.dataset.tab));
for (const button of document.querySelectorAll(".clock button")) {
  button.addEventListener("click", () => moveClock(button.dataset.minutes));
}

become(user);
go(place);
watch(draw);
