// What needs the dispatcher, most urgent first.
import { controlButton, linkButton } from "./buttons.js";
import { byId, h, icon, patch } from "./dom.js";
import { duration } from "./format.js";
import { all, change, item, state } from "./state.js";
import { gpsAge, isSilent } from "./whereabouts.js";

// In order of urgency: tone, icon, and what several of them are called.
const KINDS = {
  down: ["bad", "warning", "faults"],
  failed: ["bad", "warning", "failures"],
  stranded: ["bad", "box", "stranded loads"],
  breakdown: ["bad", "warning", "breakdowns"],
  proposal: ["ask", "check", "proposals"],
  unplanned: ["ask", "route", "days"],
  unacknowledged: ["warn", "phone", "unacknowledged routes"],
  unconfirmed: ["warn", "box", "unconfirmed totals"],
  unserved: ["warn", "box", "shortfalls"],
  late: ["warn", "clock", "late trucks"],
  silent: ["warn", "phone", "silent trucks"],
  off_plan: ["calm", "route", "reports against the plan"],
  overload: ["calm", "warning", "overloads"],
  excess: ["calm", "box", "excess loads"],
  site: ["calm", "place", "sites"],
  open_day: ["calm", "clock", "open days"],
};
// Of a long run of one kind only the first are listed, so that other kinds stay in sight.
const FOLDED = 2;
const FAULTS = {
  database: ["The database does not answer", "Nothing can be saved until it is back."],
  broker: ["The message broker has stopped", "Changes are saved, but replans wait and phones update slowly."],
  worker: [
    "A worker has stopped",
    "Changes are saved, but replans or checks for lateness wait until it is back.",
  ],
  scheduler: [
    "The scheduler has stopped",
    "Late trucks go unnoticed, and the morning plan is not made by itself.",
  ],
};

const pageTitle = document.title;

export function alerts() {
  const trucks = all("truck");
  return [
    ...faults(),
    ...all("alert"),
    ...trucks.flatMap((truck) => truck.alerts),
    ...trucks.filter(isSilent).map(silence),
  ];
}

function faults() {
  const parts = state.down.filter(
    (part) => part in FAULTS && !(part === "worker" && state.down.includes("broker")),
  );
  return parts.map((part) => ({
    id: `down.${part}`,
    kind: "down",
    title: FAULTS[part][0],
    detail: `${FAULTS[part][1]} If this lasts, tell whoever runs the server.`,
    remedies: [{ label: "Check health", href: "/healthz" }],
  }));
}

const silence = (truck) => ({
  id: `silent.${truck.id}`,
  kind: "silent",
  title: `${truck.code} has been silent for ${duration(gpsAge(truck))}`,
  detail: `No GPS, so its position is estimated. Ring ${truck.driver.name}${truck.driver.phone && ` on ${truck.driver.phone}`}.`,
  truck: truck.id,
  weight: gpsAge(truck),
  remedies: [{ label: "Report for driver", control: "report", given: { truck: truck.id } }],
});

export function drawAttention() {
  const current = alerts();
  const entries = Object.keys(KINDS).map((kind) =>
    listed(
      kind,
      current.filter((alert) => alert.kind === kind),
    ),
  );
  patch(byId("attention"), current.length ? entries : allClear());
  patch(byId("attention-count"), current.length > 0 && String(current.length));
  patch(document.querySelector("title"), (current.length ? `(${current.length}) ` : "") + pageTitle);
}

export function toggleFold(kind) {
  if (!state.unfolded.delete(kind)) state.unfolded.add(kind);
  change({});
}

function listed(kind, ofKind) {
  ofKind.sort((a, b) => b.weight - a.weight || a.id.localeCompare(b.id));
  if (ofKind.length <= FOLDED + 1) return ofKind.map(entry);
  const isOpen = state.unfolded.has(kind);
  const shown = ofKind.filter((alert, index) => isOpen || index < FOLDED || isSelected(alert));
  const label = isOpen ? "Show fewer" : `Show all ${ofKind.length} ${KINDS[kind][2]}`;
  const fold = h(
    "button.fold",
    { type: "button", "data-fold": kind, "aria-expanded": String(isOpen) },
    label,
  );
  return [shown.map(entry), h("li", { key: `fold.${kind}` }, fold)];
}

const isSelected = (alert) => alert.truck != null && alert.truck === state.selected;

export function entry(alert) {
  const [tone, symbol] = KINDS[alert.kind];
  const title = alert.truck
    ? h("button.plain", { type: "button", "data-truck": alert.truck }, alert.title)
    : alert.title;
  return h(
    "li.entry",
    { key: alert.id, class: `${tone}${isSelected(alert) ? " selected" : ""}` },
    h("span.mark", null, icon(symbol)),
    h(
      "div",
      null,
      h("h3", null, title),
      h("p", null, alert.detail),
      h("div.actions", null, alert.remedies.map(remedy)),
    ),
  );
}

const remedy = ({ label, href, control, given }) =>
  href
    ? linkButton(label, href, { class: "small" })
    : controlButton(label, control, given, { class: "small" });

const allClear = () =>
  h(
    "li.nothing",
    { key: "nothing" },
    icon("check"),
    h("strong", null, "Nothing needs you"),
    item("day").status === "closed"
      ? "This day is closed."
      : "Late trucks, shortfalls and stranded cargo appear here.",
  );
