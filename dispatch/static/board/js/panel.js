// The selected truck: its state, its hauls against the plan, its controls and its log.
import { controlButton, linkButton } from "./buttons.js";
import { time } from "./clock.js";
import { byId, h, icon, patch } from "./dom.js";
import { isOnDuty } from "./filters.js";
import { km, money, signed, tonnes, whole } from "./format.js";
import { logEntries } from "./logbook.js";
import { dayUrl } from "./server.js";
import { config, isLive, item, siteName, state, truck as truckWith } from "./state.js";
import { sourceOfPosition } from "./whereabouts.js";

const DELIVERIES = {
  held: "The driver gets a new route on arrival",
  sent: "The driver has not acknowledged the route",
  acknowledged: "The driver has the current route",
};
const STATUSES = {
  planned: "Planned",
  on_board: "On board",
  stranded: "Stranded",
  unloaded: "Delivered",
  handed_over: "Handed over",
  written_off: "Written off",
};
const SMALL = { class: "small" };

export function drawPanel() {
  const truck = truckWith(state.selected);
  byId("panel").toggleAttribute("hidden", !truck);
  patch(
    byId("panel"),
    truck && [heading(truck), h("div.scroll", { key: truck.id }, summary(truck), hauls(truck), log(truck))],
  );
}

const heading = (truck) =>
  h(
    "header",
    null,
    h("h2", null, truck.code),
    h("span.soft", null, `${tonnes(truck.capacity_kg)} · ${siteName(truck.home)}`),
    h(
      "button.icon-button",
      { type: "button", "data-truck": "", "aria-label": "Close truck details" },
      icon("close"),
    ),
  );

function summary(truck) {
  const { driver, drive } = truck;
  const fact = (symbol, ...content) => h("li", { key: symbol }, icon(symbol), h("span", null, content));
  const shift = `${time(truck.starts_min)}–${truck.ends_min === null ? "open" : time(truck.ends_min)}`;
  return h(
    "section",
    { key: "summary" },
    h(
      "p.doing",
      null,
      h("strong", null, truck.doing),
      drive && isOnDuty(truck) && h("span.soft", null, `due ${time(drive.arrives_min)}`),
      truck.late_min > 0 && h("span.tag.warn", null, `${truck.late_min} min late`),
      truck.pinned && h("span.tag", null, "Pinned"),
    ),
    h(
      "ul.facts",
      null,
      fact(
        "phone",
        driver.name,
        driver.phone && [" · ", h("a", { href: `tel:${driver.phone.replace(/[^+\d]/g, "")}` }, driver.phone)],
      ),
      fact("clock", `${shift} · ${km(truck.km, truck.estimated)} · ${money(truck.cost)}`),
      fact("place", sourceOfPosition(truck)),
      truck.briefing && isOnDuty(truck) && fact("route", DELIVERIES[truck.delivery]),
    ),
    h("div.actions", null, item("day").status !== "closed" && controls(truck), papers(truck)),
  );
}

function controls(truck) {
  const given = { truck: truck.id };
  if (!isOnDuty(truck)) return controlButton("Call out", "call_out", given, SMALL);
  return [
    isLive() && controlButton("Report for driver", "report", given, SMALL),
    truck.delivery === "sent" &&
      controlButton("Told by phone", "told", { ...given, briefing: truck.briefing }, SMALL),
    controlButton(
      truck.pinned ? "Unpin route" : "Pin route",
      "pin",
      { ...given, pinned: !truck.pinned },
      SMALL,
    ),
    controlButton("Take out of service", "take_out", given, SMALL),
  ];
}

const papers = (truck) => [
  linkButton("Route sheet", dayUrl(`sheets/${truck.id}/`), SMALL),
  linkButton("Driver's sign-in", `/driver/access/${truck.driver.id}/`, SMALL),
];

const hauls = (truck) =>
  h(
    "section",
    { key: "hauls" },
    h(
      "header",
      null,
      h("h3", null, "Hauls"),
      isLive() && isOnDuty(truck) && controlButton("Add a haul", "add_haul", { truck: truck.id }, SMALL),
    ),
    truck.hauls.length
      ? h(
          "ol.hauls",
          null,
          truck.hauls.map((one) => haul(truck, one)),
        )
      : h("p.soft", null, "None."),
  );

function haul(truck, one) {
  const [, loadPlan, unloadPlan] = item(`plan:${truck.id}`)?.[one.id] ?? [];
  const weighed =
    one.unloaded_kg !== null && one.unloaded_kg !== one.kg ? `, ${tonnes(one.unloaded_kg)} unloaded` : "";
  return h(
    "li.haul",
    { key: one.id, class: one.cargo },
    h(
      "header",
      null,
      h("b", null, `${tonnes(one.kg)} ${one.cargo}${weighed}`),
      h("span.soft", null, km(one.km, one.estimated)),
      h("span.tag", { class: one.status }, STATUSES[one.status]),
    ),
    stop(one.from, one.loaded_min, loadPlan, one.status !== "planned"),
    stop(one.to, one.unloaded_min, unloadPlan, one.status === "unloaded"),
    isLive() && h("div.actions", null, haulControls({ truck: truck.id, haul: one.id }, one.status)),
  );
}

function stop(site, minute, planned, isDone) {
  const slip = minute === null || planned === undefined ? 0 : minute - planned;
  return h(
    "p.stop",
    null,
    h("span", null, siteName(site)),
    slip !== 0 &&
      h(
        "small",
        { class: slip >= config.lateMin && "down", title: `Planned for ${time(planned)}` },
        `${signed(slip, whole)} min`,
      ),
    minute !== null &&
      h(
        "time",
        { title: isDone ? "Done at" : "Expected to be done at" },
        isDone && icon("check"),
        time(minute),
      ),
  );
}

function haulControls(given, status) {
  if (status === "planned")
    return [
      controlButton("Move", "move_haul", given, SMALL),
      controlButton("Remove", "remove_haul", given, SMALL),
    ];
  return (status === "on_board" || status === "stranded") && controlButton("Settle", "settle", given, SMALL);
}

const log = (truck) =>
  h("section", { key: "log" }, h("header", null, h("h3", null, "Log")), logEntries(truck));
