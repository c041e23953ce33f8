// Draws the blocks of a message, the Home tab or a form.
// `surface.press(details)` reports a click; `surface.input(block)` draws a form's field.

import { byId, el, link, rich, words } from "./dom.js";

const BLOCKS = {
  header: (block) => el("h3", {}, rich(block.text)),
  rich_text: (block) => el("p", {}, rich(block)),
  divider: () => el("hr"),
  context: (block) =>
    el("div", { class: "context" }, block.elements.map((text) => el("p", {}, rich(text)))),
  section: (block, surface) =>
    el("div", { class: "section" },
      el("div", {},
        block.text && el("p", {}, rich(block.text)),
        block.fields &&
          el("div", { class: "fields" }, block.fields.map((text) => el("p", {}, rich(text))))),
      block.accessory && button(block, block.accessory, surface)),
  actions: (block, surface) =>
    el("div", { class: "actions" },
      block.elements.map((element) =>
        (element.type === "button" ? button : checkboxes)(block, element, surface))),
  input: (block, surface) => surface.input(block),
};

export const drawBlock = (block, surface) => BLOCKS[block.type](block, surface);

export const drawBlocks = (blocks, surface) =>
  el("div", { class: "blocks" }, blocks.map((block) => drawBlock(block, surface)));

export function tickBox(option, attributes) {
  return el("label", { class: "tick" },
    el("input", { value: option.value, ...attributes }),
    el("span", {}, rich(option.text), option.description && el("small", {}, rich(option.description))));
}

function button({ block_id }, element, surface) {
  const press = () => surface.press({ block_id, action_id: element.action_id });
  const attributes = { class: `button ${element.style ?? ""}` };
  if (element.url) return link(element.url, { ...attributes, onclick: press }, words(element.text));
  const onclick = () => (element.confirm ? confirmFirst(element.confirm, press) : press());
  return el("button", { ...attributes, type: "button", onclick }, words(element.text));
}

function checkboxes({ block_id }, { action_id, options, current }, surface) {
  return el("div", { class: "ticks" }, options.map((option) =>
    tickBox(option, {
      type: "checkbox",
      checked: current.some(({ value }) => value === option.value),
      onchange: () => surface.press({ block_id, action_id, option: option.value }),
    })));
}

function confirmFirst(confirm, press) {
  const dialog = byId("confirm");
  dialog.replaceChildren(
    el("form", { method: "dialog" },
      el("h2", { id: "confirm-title" }, words(confirm.title)),
      el("div", { class: "blocks" }, el("p", {}, rich(confirm.text))),
      el("footer", {},
        el("button", {}, words(confirm.deny)),
        el("button", { class: confirm.style ?? "primary", onclick: press }, words(confirm.confirm)))));
  dialog.showModal();
}
