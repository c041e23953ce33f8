// The middle of the page: a conversation, the Home tab or the phone log.

import { drawBlocks } from "./blocks.js";
import { replyIn } from "./composer.js";
import { byId, el, keep, link } from "./dom.js";
import { drawContact } from "./phone.js";
import { act } from "./server.js";

const NEAR_END_PX = 80;
const EMPTY = {
  channel: "Nothing has been posted yet. Type /strike help below, or pick something to try.",
  dms: "The bot has sent this person nothing yet.",
  home: "The bot has put nothing on this person’s Home tab.",
  phone: "No texts or calls yet. Those the bot makes, to anyone, appear here.",
};

const NO_ACCOUNT = "This person has no Slack account. They are reached on the Phone tab.";

const feed = byId("feed");
const openThreads = new Set();
let showing;
let lastAnswer;

const contents = ({ key, blocks }) =>
  drawBlocks(blocks, { press: (details) => act("press", { surface: key, ...details }) });

function threaded(messages) {
  const replies = (parent) => messages.filter(({ thread }) => thread === parent.key);
  return messages.filter(({ thread }) => !thread).map((each) => ({ ...each, replies: replies(each) }));
}

function drawMessage(message) {
  return el("article", { class: message.private ? "private" : null, "aria-label": message.summary || null },
    message.author
      ? el("span", { class: "avatar", "aria-hidden": "true" }, message.author[0])
      : el("img", { class: "avatar", src: "/static/icon.svg", alt: "" }),
    el("p", { class: "byline" },
      el("strong", {}, message.author ?? "Strike Desk"),
      el("span", {}, message.time),
      message.edited && el("span", {}, "edited"),
      message.private && el("span", { class: "only-you" }, "Only visible to you"),
      !message.private && !message.thread && replyButton(message)),
    contents(message),
    message.files.map((file, index) => drawFile(file, `/files/${message.key}/${index}`)),
    message.replies?.length && drawThread(message));
}

function drawFile({ title, image, alt }, href) {
  if (image) return link(href, { class: "picture" }, el("img", { src: href, alt }));
  return link(href, { class: "file" }, title);
}

function replyButton(message) {
  const onclick = () => {
    openThreads.add(message.key);
    replyIn(message);
  };
  return el("button", { class: "reply", onclick }, "Reply in thread");
}

function drawThread({ key, replies }) {
  const ontoggle = ({ target }) => (target.open ? openThreads.add(key) : openThreads.delete(key));
  return el("details", { class: "thread", open: openThreads.has(key), ontoggle },
    el("summary", {},
      el("strong", {}, replies.length === 1 ? "1 reply" : `${replies.length} replies`),
      el("span", {}, `${replies.at(-1).time} ${replies.at(-1).summary}`)),
    replies.map(drawMessage));
}

const PLACES = {
  channel: (screen) => [threaded(screen.channel), drawMessage],
  dms: (screen) => [threaded(screen.dms), drawMessage],
  home: (screen) => [screen.home ? [screen.home] : [], contents],
  phone: (screen) => [screen.phone, drawContact],
};

export function scrollToEnd() {
  feed.scrollTop = feed.scrollHeight;
}

export function showFeed(screen, place, me) {
  const arrived = showing !== `${screen.user} ${place}`;
  const following = feed.scrollHeight - feed.scrollTop - feed.clientHeight < NEAR_END_PX;
  showing = `${screen.user} ${place}`;
  const [items, draw] = PLACES[place](screen);
  // An answer to a click far up the page would otherwise go unseen.
  const answer = items.findLast((item) => item.private)?.key;
  const answered = answer !== lastAnswer;
  lastAnswer = answer;
  if (items.length) keep(feed, items, draw);
  else keep(feed, [me.slack || place === "phone" ? EMPTY[place] : NO_ACCOUNT], (text) => el("p", { class: "empty" }, text));
  if (place !== "home" && (arrived || following || answered)) scrollToEnd();
  else if (arrived) feed.scrollTop = 0;
}
