// Building elements. Strings only ever become text nodes, so nobody's words can become markup.

export const byId = (id) => document.getElementById(id);

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === true) node.setAttribute(name, "");
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const link = (href, attributes, ...children) =>
  el("a", { href, target: "_blank", rel: "noreferrer", ...attributes }, ...children);

export const words = (text) => text.spans.map((span) => span.text).join("");

export function rich(text) {
  return text.spans.map(({ text, styles, href }) => {
    const attributes = { class: styles.join(" ") || null };
    if (href) return link(href, attributes, text);
    return styles.length ? el("span", attributes, text) : text;
  });
}

const drawnFrom = new WeakMap();

// Make `parent` show `items`, leaving alone those that have not changed, so that focus, an open
// menu and a half-made click all survive a refresh.
export function keep(parent, items, draw) {
  const existing = new Map([...parent.children].map((node) => [drawnFrom.get(node), node]));
  const nodes = items.map((item) => {
    const signature = JSON.stringify(item);
    const node = existing.get(signature) ?? draw(item);
    drawnFrom.set(node, signature);
    return node;
  });
  for (const node of [...parent.children]) if (!nodes.includes(node)) node.remove();
  nodes.forEach((node, index) => {
    if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  });
}
