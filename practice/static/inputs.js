// The fields of a form. Each is given its `value` (text, or the options chosen), calls `change`
// with a new one, and may `search` for options.

import { tickBox } from "./blocks.js";
import { el, words } from "./dom.js";

const SEARCH_PAUSE_MS = 150;

const CONTROLS = {
  plain_text_input: textBox,
  static_select: menu,
  multi_static_select: typeAhead,
  external_select: typeAhead,
  multi_external_select: typeAhead,
  checkboxes: ticks,
  radio_buttons: ticks,
};

let serial = 0;

export function drawInput(block, field) {
  const { element } = block;
  const id = `field-${++serial}`;
  const grouped = CONTROLS[element.type] === ticks;
  const attributes = {
    id,
    "aria-describedby": `${id}-notes`,
    "aria-invalid": block.error ? "true" : null,
    placeholder: element.placeholder && words(element.placeholder),
  };
  return el(grouped ? "fieldset" : "div", { class: "input" },
    grouped ? el("legend", {}, words(block.label)) : el("label", { for: id }, words(block.label)),
    block.optional && el("span", { class: "optional" }, "optional"),
    CONTROLS[element.type](element, attributes, field),
    el("div", { id: `${id}-notes` },
      block.error && el("p", { class: "error", role: "alert" }, block.error),
      block.hint && el("p", { class: "hint" }, words(block.hint))));
}

const has = (options, option) => options.some(({ value }) => value === option.value);

function textBox(element, attributes, { value, change }) {
  const box = el(element.multiline ? "textarea" : "input", {
    ...attributes,
    autocomplete: "off",
    oninput: () => change(box.value),
  });
  box.value = value;
  return box;
}

function menu(element, { placeholder, ...attributes }, { value, change }) {
  const groups = element.option_groups;
  const options = groups?.flatMap((group) => group.options) ?? element.options;
  const draw = (option) =>
    el("option", { value: option.value, selected: has(value, option) }, words(option.text));
  const onchange = ({ target }) => change(options.filter(({ value }) => value === target.value));
  return el("select", { ...attributes, onchange },
    el("option", { value: "" }, placeholder ?? "Choose one"),
    groups?.map((group) => el("optgroup", { label: words(group.label) }, group.options.map(draw)))
      ?? options.map(draw));
}

function ticks(element, { id }, { value, change }) {
  const type = element.type === "checkboxes" ? "checkbox" : "radio";
  const onchange = () =>
    change(element.options.filter((_, index) => group.querySelectorAll("input")[index].checked));
  const group = el("div", { class: "ticks", onchange },
    element.options.map((option) => tickBox(option, { type, name: id, checked: has(value, option) })));
  return group;
}

function typeAhead(element, attributes, { value, change, search }) {
  const several = element.type.startsWith("multi_");
  const least = element.type.includes("external") ? (element.min_query_length ?? 3) : 0;
  let chosen = value;
  let pause;
  let asked = 0;

  const chips = el("div", { class: "chips" });
  // Pressing an option must not take the focus from the box, which would close the list.
  const list = el("div", {
    role: "listbox", id: `${attributes.id}-list`, hidden: true,
    onmousedown: (event) => event.preventDefault(),
  });
  const box = el("input", {
    ...attributes,
    placeholder: attributes.placeholder ?? "Type to search",
    role: "combobox", autocomplete: "off", "aria-controls": list.id, "aria-expanded": "false",
    onclick: look, onblur: shut, onkeydown: steer,
    oninput: () => {
      shut();
      pause = setTimeout(look, SEARCH_PAUSE_MS);
    },
  });

  function choose(options) {
    chosen = options;
    change(chosen);
    drawChips();
  }

  function drawChips() {
    chips.replaceChildren(...chosen.map((option) =>
      el("button", {
        type: "button", "aria-label": `Remove ${words(option.text)}`,
        onclick: () => choose(chosen.filter((other) => other !== option)),
      }, `${words(option.text)} ×`)));
  }

  function shut() {
    asked++;
    clearTimeout(pause);
    list.hidden = true;
    box.setAttribute("aria-expanded", "false");
    box.removeAttribute("aria-activedescendant");
  }

  async function look() {
    const turn = ++asked;
    const short = box.value.length < least;
    const { options = [], problem } = short ? {} : await search(box.value);
    if (turn !== asked) return;
    const rows = options.filter((option) => !has(chosen, option)).map(drawOption);
    const none = problem ?? (short ? `Type ${least} or more characters.` : "Nothing matches.");
    list.replaceChildren(...(rows.length ? rows : [el("p", { class: "hint" }, none)]));
    list.hidden = false;
    box.setAttribute("aria-expanded", "true");
    point(rows[0]);
    list.scrollIntoView({ block: "nearest" });
  }

  function drawOption(option, index) {
    const onclick = () => {
      choose(several ? [...chosen, option] : [option]);
      box.value = "";
      shut();
    };
    return el("div", { role: "option", id: `${list.id}-${index}`, onclick },
      words(option.text), option.description && el("small", {}, words(option.description)));
  }

  function point(row) {
    if (!row) return;
    for (const other of list.children) other.setAttribute("aria-selected", other === row);
    box.setAttribute("aria-activedescendant", row.id);
    row.scrollIntoView({ block: "nearest" });
  }

  function steer(event) {
    const row = list.hidden ? null : list.querySelector("[aria-selected=true]");
    if (event.key === "ArrowDown") row ? point(row.nextElementSibling) : look();
    else if (event.key === "ArrowUp") point(row?.previousElementSibling);
    else if (event.key === "Enter") row?.click();
    else if (event.key === "Escape" && !list.hidden) shut();
    else return;
    event.preventDefault();
  }

  drawChips();
  return el("div", { class: "type-ahead" }, chips, box, list);
}
