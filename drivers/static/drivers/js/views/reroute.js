// A new route takes the whole screen, and rings, until the driver says that they have seen it.
import { startAlarm, stopAlarm } from "../alarm.js";
import { button, fill, h, icon, settle } from "../dom.js";
import { gettext } from "../i18n.js";
import { isRerouted } from "../shift.js";
import { acknowledge } from "../taps.js";
import { listed, stopRow } from "./rest.js";
import { job, tonnes } from "./words.js";

const dialog = document.getElementById("reroute");
let announced = null;

dialog.addEventListener("cancel", (event) => event.preventDefault());
// Browsers let a second Back press through, whatever the page says.
dialog.addEventListener("close", () => announced && !dialog.open && dialog.showModal());

const among = (stops, stop) => stops.find((other) => other.id === stop.id);

function change(shift, stop) {
  const before = among(shift.previous, stop);
  if (stop.action === "go" || !shift.acknowledged) return null;
  if (!before) return gettext("New");
  if (before.kg !== stop.kg) return gettext("Was %(weight)s", { weight: tonnes(before.kg) });
  const place = (stops, others) => stops.filter((other) => among(others, other)).indexOf(among(stops, stop));
  return place(shift.stops, shift.previous) < place(shift.previous, shift.stops) ? gettext("Now earlier") : null;
}

function content(shift) {
  const marked = (stop) => stopRow(shift, stop, change(shift, stop) && h("mark", {}, change(shift, stop)));
  const struck = (stop) =>
    h("li", { class: "dropped" }, icon("close"), h("del", {}, h("b", {}, shift.sites[stop.site].name), job(shift, stop)));
  const title = shift.acknowledged ? gettext("Your route has changed") : gettext("Your route for today");
  return [
    h("h1", { id: "reroute-title", tabindex: -1 }, icon(shift.acknowledged ? "warning" : "flag"), title),
    h(
      "div",
      { class: "changes", tabindex: 0, "data-briefing": `${shift.id}.${shift.briefing}` },
      listed(gettext("Cancelled"), shift.previous.filter((stop) => !among(shift.stops, stop)).map(struck)),
      listed(gettext("Your stops now"), shift.stops.map(marked)) || h("h2", {}, gettext("No more stops")),
    ),
    button("big primary", () => acknowledge(shift), icon("check"), gettext("Got it")),
  ];
}

export function showReroute(shift) {
  const route = isRerouted(shift) ? `${shift.id}.${shift.briefing}` : null;
  if (route) fill(dialog, content(shift));
  if (route === announced) return;
  announced = route;
  if (route) {
    if (!dialog.open) dialog.showModal();
    settle(dialog);
    startAlarm();
  } else {
    dialog.close();
    dialog.replaceChildren();
    settle(document.getElementById("app"));
    stopAlarm();
  }
}
