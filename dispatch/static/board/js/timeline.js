// A row for each truck. Bars carry their minutes as CSS variables, and timeline.css places them.
import { nowMin, time } from "./clock.js";
import { byId, h, icon, patch, remembered } from "./dom.js";
import { isOnDuty, isShown } from "./filters.js";
import { tonnes } from "./format.js";
import { all, change, item, siteName, state } from "./state.js";

const HOUR = 60;
const MOST_TICKS = 16;
const WORDS = {
  drive: (load) => `Driving ${load} to`,
  load: (load) => `Loading ${load} at`,
  unload: (load) => `Unloading ${load} at`,
  wait: () => "Waiting at",
};

const scroller = byId("timeline");
const rows = byId("rows");
// Only the rows near the screen get their bars, so a large fleet costs no more to draw than a small one.
const nearby = new Set();
const observed = new WeakSet();
const observer = new IntersectionObserver(noteNearby, { root: scroller, rootMargin: "400px" });
let revealed = null;

export function drawTimeline() {
  const trucks = all("truck");
  const shown = trucks.filter(isShown);
  const tabStop = shown.find((truck) => truck.id === state.selected) ?? shown[0];
  drawAxis(trucks);
  patch(
    rows,
    shown.map((truck) =>
      row(
        truck,
        item(`plan:${truck.id}`),
        truck.id === state.selected,
        truck === tabStop,
        nearby.has(truck.id) && all("site"),
      ),
    ),
  );
  for (const node of rows.children) if (!observed.has(node)) observed.add(node) && observer.observe(node);
  patch(
    byId("truck-count"),
    shown.length === trucks.length ? `${trucks.length}` : `${shown.length} of ${trucks.length}`,
  );
  patch(
    byId("no-rows"),
    !shown.length && (trucks.length ? "No truck matches." : "No truck is on this day's roster."),
  );
  if (revealed !== state.selected)
    rows.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
  revealed = state.selected;
}

function noteNearby(entries) {
  for (const { target, isIntersecting } of entries) {
    if (!target.isConnected) observer.unobserve(target);
    else nearby[isIntersecting ? "add" : "delete"](Number(target.dataset.truck));
  }
  change({});
}

function drawAxis(trucks) {
  const starts = trucks.map((truck) => Math.min(truck.starts_min, truck.spans[0]?.[0] ?? Infinity));
  const ends = trucks.map((truck) =>
    Math.max(truck.ends_min ?? truck.starts_min + 8 * HOUR, truck.spans.at(-1)?.[1] ?? 0),
  );
  const first = trucks.length ? Math.floor(Math.min(...starts) / HOUR) * HOUR : 6 * HOUR;
  const last = trucks.length ? Math.max(first + HOUR, Math.ceil(Math.max(...ends) / HOUR) * HOUR) : 18 * HOUR;
  const step = HOUR * Math.ceil((last - first) / HOUR / MOST_TICKS);
  const ticks = Array.from({ length: Math.ceil((last - first) / step) }, (_, index) => first + index * step);
  for (const [name, value] of Object.entries({ first, length: last - first, step })) {
    if (scroller.style.getPropertyValue(`--${name}`) !== `${value}`)
      scroller.style.setProperty(`--${name}`, value);
  }
  const now = Math.floor(nowMin());
  const isWithin = first <= now && now <= last;
  const isCovered = (minute) => isWithin && Math.abs(minute + 0.3 * step - now) < 0.65 * step;
  patch(byId("axis"), [
    ticks.map((minute) =>
      h("span.tick", { key: minute, style: `--from:${minute}` }, !isCovered(minute) && time(minute)),
    ),
    isWithin && h("b.now-label", { key: "now", style: `--from:${now}` }, time(now)),
  ]);
  patch(
    byId("future"),
    now <= last && h("i", { class: isWithin && "now", style: `--from:${Math.max(first, now)}` }),
  );
}

const row = remembered((truck, planned, isSelected, isTabStop, isNearby) =>
  h(
    "button.row",
    {
      key: truck.id,
      type: "button",
      class: !isOnDuty(truck) && "off-duty",
      "data-truck": truck.id,
      "aria-pressed": String(isSelected),
      tabindex: isTabStop ? 0 : -1,
    },
    h(
      "span.who",
      null,
      h("b", null, truck.code),
      " ",
      h("span.doing", { title: truck.doing }, truck.doing),
      flags(truck),
    ),
    h(
      "span.track",
      { "aria-hidden": "true" },
      isNearby && [shift(truck), truck.spans.map(bar), Object.values(planned ?? {}).map(plan)],
    ),
  ),
);

function flags(truck) {
  const flag = (tone, label, ...content) =>
    h("span.flag", { key: label, class: tone, title: label, role: "img", "aria-label": label }, content);
  const has = (kind) => truck.alerts.some((alert) => alert.kind === kind);
  return [
    has("stranded") && flag("bad", "Stranded cargo", icon("box")),
    has("unacknowledged") && flag("warn", "Route not acknowledged", icon("phone")),
    truck.delivery === "held" && flag("", "A new route waits for its arrival", icon("route")),
    truck.pinned && flag("", "Pinned", icon("pin")),
    truck.late_min > 0 && flag("warn", `${truck.late_min} min late`, `+${truck.late_min}′`),
  ];
}

const between = (from, to) => `--from:${from};--to:${to}`;

const shift = ({ starts_min: starts, ends_min: ends }) => [
  h("i.off-shift", { style: between("var(--first)", starts) }),
  ends !== null && h("i.off-shift", { style: between(ends, "calc(var(--first) + var(--length))") }),
];

function bar([from, to, activity, site, cargo, kg]) {
  const load = cargo === "empty" ? cargo : `${tonnes(kg)} of ${cargo}`;
  const title = `${time(from)}–${time(to)} ${WORDS[activity](load)} ${siteName(site)}`;
  const label = activity === "drive" && cargo !== "empty" && h("span", null, siteName(site));
  return h("i.bar", { class: `${activity} ${cargo}`, style: between(from, to), title }, label);
}

const plan = ([from, , to]) =>
  h("i.bar.as-planned", {
    style: between(from, to),
    title: `Planned: ${time(from)}–${time(to)}, from loading to unloaded`,
  });

export function stepThroughRows(event) {
  const current = event.target.closest(".row");
  const { firstChild, lastChild } = rows;
  const next = {
    ArrowDown: current?.nextSibling,
    ArrowUp: current?.previousSibling,
    Home: firstChild,
    End: lastChild,
  }[event.key];
  if (!next) return;
  event.preventDefault();
  next.focus();
  change({ selected: Number(next.dataset.truck) });
}
