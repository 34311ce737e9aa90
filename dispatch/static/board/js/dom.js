// Describe a piece of the page with `h`, and make it so with `patch`. Nodes that stay are changed in place,
// which is what keeps scroll, focus and selection through an update. Text is only ever set as text.

const SVG = "http://www.w3.org/2000/svg";
const described = new WeakMap();

/** `h("button.small", {key, style, ...attributes}, ...children)`. Null and false are left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const { key, class: more, ...rest } = attributes ?? {};
  return {
    tag,
    key,
    attributes: { ...rest, class: [...classes, more].filter(Boolean).join(" ") || null },
    children,
  };
}

export const icon = (name) => h("svg.icon", { "aria-hidden": "true" }, h("use", { href: `#icon-${name}` }));

export const byId = (id) => document.getElementById(id);

export function element(description) {
  const node = create(description);
  update(node, description);
  return node;
}

export function patch(parent, children) {
  const wanted = [children].flat(Infinity).filter((child) => child || child === 0);
  const keyOf = (child, index) => `${child?.tag} ${child?.key ?? `#${index}`}`;
  const spare = new Map(
    [...parent.childNodes].map((node, index) => [keyOf(described.get(node), index), node]),
  );
  const nodes = wanted.map((child, index) => {
    const node = spare.get(keyOf(child, index)) ?? create(child);
    spare.delete(keyOf(child, index));
    update(node, child);
    return node;
  });
  spare.forEach((node) => node.remove());
  arrange(parent, nodes);
}

/** Returns the same description while the arguments are the same objects, so that `patch` skips it. */
export function remembered(describe) {
  const latest = new WeakMap();
  return (subject, ...others) => {
    const last = latest.get(subject);
    if (last?.others.every((other, index) => other === others[index])) return last.description;
    const description = describe(subject, ...others);
    latest.set(subject, { others, description });
    return description;
  };
}

function create({ tag }) {
  if (!tag) return document.createTextNode("");
  return tag === "svg" || tag === "use" ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

function update(node, description) {
  const old = described.get(node);
  if (old === description) return;
  described.set(node, description);
  if (!description.tag) {
    node.data = description;
    return;
  }
  for (const name in { ...old?.attributes, ...description.attributes }) {
    const value = description.attributes[name];
    if (value === old?.attributes[name]) continue;
    // The Content Security Policy forbids the style attribute, but not the style object.
    if (name === "style") node.style.cssText = value ?? "";
    else if (value == null || value === false) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
  patch(node, description.children);
}

function arrange(parent, nodes) {
  let next = parent.firstChild;
  for (const node of nodes) {
    // Moving a node takes its focus away, so the nodes before it move instead.
    if (node !== next && node.contains(document.activeElement)) {
      while (node.previousSibling !== next) {
        node.after(node.previousSibling);
      }
      node.after(next);
      next = node;
    }
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}
