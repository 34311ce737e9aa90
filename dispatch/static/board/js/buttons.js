// Buttons carry what they do as data. main.js listens for all of them in one place.
import { h } from "./dom.js";
import { state, truck } from "./state.js";

export const controlButton = (label, name, given = {}, attributes = {}) =>
  h(
    "button.button",
    { key: name, type: "button", "data-control": name, "data-given": JSON.stringify(given), ...attributes },
    label,
  );

export const linkButton = (label, href, attributes = {}) =>
  h("a.button", { key: href, href, ...attributes }, label);

export const truckButton = (id) =>
  h(
    "button.truck-chip",
    { key: id, type: "button", "data-truck": id, "aria-pressed": String(state.selected === id) },
    truck(id)?.code ?? "Removed",
  );
