// Builds elements. Children are always nodes or text, so nothing that a user typed can become markup.
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(Boolean));
  return element;
}

export function button(style, onclick, ...label) {
  return h("button", { type: "button", class: style, onclick }, label);
}

// Leaves a region alone if it would look the same, so that a finger or a screen reader on it is not upset.
// Returns whether it changed.
export function fill(region, ...children) {
  const fresh = region.cloneNode(false);
  fresh.append(...children.flat(Infinity).filter(Boolean));
  if (fresh.isEqualNode(region)) return false;
  const controls = () => [...region.querySelectorAll("button, a")];
  const focused = controls().indexOf(document.activeElement);
  region.replaceChildren(...fresh.childNodes);
  controls()[focused]?.focus({ preventScroll: true });
  return true;
}

const SETTLE_MS = 400;
const settling = new WeakMap();

// A button that has just appeared under a thumb must not take the second half of a double tap.
export function settle(element) {
  element.classList.add("settling");
  clearTimeout(settling.get(element));
  settling.set(element, setTimeout(() => element.classList.remove("settling"), SETTLE_MS));
}

const ICONS = {
  load: "M12 16V3M6.5 8.5 12 3l5.5 5.5M4 15v6h16v-6",
  unload: "M12 3v13M6.5 10.5 12 16l5.5-5.5M4 15v6h16v-6",
  go: "M4 12h16M13 5l7 7-7 7",
  home: "M3 11l9-8 9 8M5 10v11h14V10M10 21v-6h4v6",
  navigate: "M21 3 3 11l8 2 2 8z",
  phone: "M4 4h4l2 5-2.5 2a12 12 0 0 0 5.5 5.5l2-2.5 5 2v4C11 21 3 13 4 4z",
  warning: "M12 3 2 21h20zM12 10v5M12 18v.1",
  check: "M4 13l5 5L20 6",
  clock: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3 3",
  menu: "M4 6h16M4 12h16M4 18h16",
  close: "M5 5l14 14M19 5 5 19",
  camera: "M3 8h4l2-3h6l2 3h4v12H3zM12 10a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7z",
  flag: "M5 21V4h14l-3 4.5 3 4.5H5",
};

export function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}
