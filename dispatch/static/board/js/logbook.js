// The selected truck's reports. They are fetched apart, to keep each truck's item small.
import { controlButton } from "./buttons.js";
import { time } from "./clock.js";
import { h } from "./dom.js";
import { dayUrl, request } from "./server.js";
import { change, isLive } from "./state.js";

let askedFor = null;
let log = { truck: null, entries: [] };

export function forgetLog() {
  askedFor = null;
  change({});
}

export function logEntries(truck) {
  if (askedFor !== truck) fetchLog(truck);
  if (log.truck !== truck.id) return h("p.soft", null, "Loading…");
  if (!log.entries.length) return h("p.soft", null, log.failure ?? "Nothing has been reported yet.");
  return h(
    "ol.log",
    null,
    log.entries.map((entry) => line(truck, entry)),
  );
}

async function fetchLog(truck) {
  askedFor = truck;
  const answer = await request(dayUrl(`trucks/${truck.id}/log/`)).catch(() => ({
    entries: [],
    failure: "The log could not be fetched.",
  }));
  if (askedFor !== truck) return;
  log = { truck: truck.id, ...answer };
  change({});
}

const line = (truck, { id, minute, text, by, report }) =>
  h(
    "li",
    { key: id },
    h("time", null, time(minute)),
    h(
      "div",
      null,
      h(report?.undone ? "s" : "span", null, text),
      by && h("span.soft", null, ` (${by})`),
      report?.ticket && h("p.soft", null, `Ticket ${report.ticket}`),
      report?.note && h("p.soft", null, `“${report.note}”`),
      report && h("div.actions", null, actions(truck, report, text)),
    ),
  );

function actions(truck, { uid, stop, kg, all_there_was, photo, correctable, undoable }, text) {
  const small = { class: "small" };
  return [
    photo && h("a.button.small", { href: photo, target: "_blank" }, "Photo"),
    isLive() &&
      correctable &&
      controlButton("Correct", "correct", { truck: truck.id, stop, kg, all_there_was, text }, small),
    isLive() && undoable && controlButton("Undo", "undo", { truck: truck.id, undoes: uid, text }, small),
  ];
}
