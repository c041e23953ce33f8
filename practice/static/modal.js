// The open form. What is typed stays here until a click or a submit carries it to the bot.

import { drawBlock } from "./blocks.js";
import { byId, el, keep, words } from "./dom.js";
import { drawInput } from "./inputs.js";
import { act, send } from "./server.js";

const dialog = byId("modal");
const drafts = new Map();
let view = null;

const slot = (block) => JSON.stringify([view.key, block.block_id, block.element.action_id]);

function filledIn() {
  const touched = view.blocks.filter((block) => block.element && drafts.has(slot(block)));
  const answers = touched.map((block) => {
    const value = drafts.get(slot(block));
    return [block.block_id, Array.isArray(value) ? value.map((option) => option.value) : value];
  });
  return { surface: view.key, answers: Object.fromEntries(answers) };
}

async function tell(gesture, details) {
  const { problem } = await act(gesture, { ...filledIn(), ...details });
  trouble.textContent = view && problem ? problem : "";
}

const surface = {
  press: (details) => tell("press", details),
  input: ({ block_id, error }) => {
    const block = view.blocks.find((each) => each.block_id === block_id);
    return drawInput({ ...block, error }, {
      value: drafts.get(slot(block)) ?? block.element.current,
      change: (value) => drafts.set(slot(block), value),
      search: (typed) => send("search", { ...filledIn(), block_id, typed }),
    });
  },
};

async function onsubmit(event) {
  event.preventDefault();
  if (!view.submit) return;
  submit.disabled = true;
  await tell("submit");
  submit.disabled = false;
  body.querySelector(".error")?.closest(".input").scrollIntoView({ block: "nearest" });
}

const title = el("h2", { id: "modal-title" });
const body = el("div", { class: "blocks" });
const trouble = el("p", { class: "error" });
const close = el("button", { type: "button", onclick: () => tell("close") });
const submit = el("button", { class: "primary" });
dialog.append(el("form", { onsubmit }, title, body, el("footer", {}, trouble, close, submit)));
dialog.addEventListener("cancel", (event) => {
  event.preventDefault();
  tell("close");
});

export function showModal(next) {
  view = next;
  if (!view) {
    dialog.close();
    body.replaceChildren();
    return;
  }
  title.textContent = words(view.title);
  close.textContent = view.close ? words(view.close) : "Close";
  submit.textContent = view.submit ? words(view.submit) : "";
  submit.hidden = !view.submit;
  // A field is redrawn when its error changes, but not because the server learnt its value.
  const blocks = view.blocks.map((block) => ({
    ...block,
    view: view.key,
    error: view.errors[block.block_id],
    element: block.element && { ...block.element, current: null },
  }));
  keep(body, blocks, (block) => drawBlock(block, surface));
  if (!dialog.open) dialog.showModal();
}
