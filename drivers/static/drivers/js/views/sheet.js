// A panel that slides over the day to ask one thing.
import { button, h, icon, settle } from "../dom.js";
import { gettext } from "../i18n.js";

const sheet = document.getElementById("sheet");

sheet.addEventListener("click", (event) => event.target === sheet && !sheet.querySelector("form") && closeSheet());
sheet.addEventListener("close", () => sheet.open || sheet.replaceChildren());

export function openSheet(title, ...content) {
  const close = h("button", { class: "plain", "aria-label": gettext("Close"), onclick: closeSheet }, icon("close"));
  const heading = h("h2", { id: "sheet-title", tabindex: -1 }, title);
  sheet.replaceChildren(h("div", { class: "panel" }, h("div", { class: "title" }, heading, close), content));
  if (!sheet.open) sheet.showModal();
  heading.focus();
  settle(sheet);
}

export function closeSheet() {
  sheet.close();
  settle(document.getElementById("app"));
}

// A button that closes the sheet and acts.
export function choice(style, action, ...label) {
  const choose = () => {
    closeSheet();
    action();
  };
  return button(style, choose, label);
}

export function confirmFirst(title, detail, verb, action) {
  openSheet(
    title,
    detail && h("p", {}, detail),
    choice("big danger", action, verb),
    button("", closeSheet, gettext("Cancel")),
  );
}
