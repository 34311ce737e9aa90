// The controls for hauls and cargo. They are described as in controls.js.
import { time } from "./clock.js";
import { choice, select, text } from "./fields.js";
import { isOnDuty } from "./filters.js";
import { tonnes } from "./format.js";
import { all, config, laneName, siteName, truck } from "./state.js";

const PINS = "A change by hand pins the routes it touches, so that replans leave them alone.";
const PLACES = [
  ["", "Last"],
  ["0", "First"],
  ["1", "Second"],
  ["2", "Third"],
  ["3", "Fourth"],
];

const haulOf = (given) => truck(given.truck).hauls.find((haul) => haul.id === given.haul);
const describe = (haul) => `${tonnes(haul.kg)} of ${haul.cargo}, ${laneName(haul.from, haul.to)}`;
const siteOptions = (sites) => sites.map((site) => [site.id, `${site.name} (${site.kind})`]);
const sitesOf = (...kinds) => all("site").filter((site) => kinds.includes(site.kind));
const freeFrom = (one) => one.hauls.at(-1)?.unloaded_min ?? null;

/** Trucks on duty, those that are free soonest first. */
const truckOptions = (suits) =>
  all("truck")
    .filter((one) => isOnDuty(one) && suits(one))
    .sort((a, b) => freeFrom(a) - freeFrom(b))
    .map((one) => [
      one.id,
      `${one.code} · ${tonnes(one.capacity_kg)} · ${freeFrom(one) ? `free from ${time(freeFrom(one))}` : "no hauls"}`,
    ]);

export const HAUL_CONTROLS = {
  add_haul(given) {
    const lane = all("lane")[0] ?? {};
    return {
      title: given.truck ? `Add a haul to ${truck(given.truck).code}` : "Add a haul",
      about: PINS,
      fields: [
        ...(given.truck
          ? []
          : [
              select(
                "truck",
                "Truck",
                truckOptions(() => true),
              ),
            ]),
        select("origin", "From", siteOptions(sitesOf("producer", "supplier")), {
          chosen: given.origin || lane.from,
        }),
        select("destination", "To", siteOptions(sitesOf("depot", "producer")), {
          chosen: given.destination ?? lane.to,
        }),
        text("tonnes", "Tonnes", {
          inputmode: "decimal",
          value: given.truck ? truck(given.truck).capacity_kg / 1000 : "",
        }),
        select("position", "Place in the route", PLACES),
      ],
      confirm: "Add haul",
      done: "The haul is added.",
    };
  },
  move_haul: (given) => ({
    title: "Move a haul",
    about: `${describe(haulOf(given))}, now on ${truck(given.truck).code}. ${PINS}`,
    fields: [
      select(
        "to",
        "To truck",
        truckOptions((one) => one.capacity_kg >= haulOf(given).kg),
      ),
      select("position", "Place in the route", PLACES),
    ],
    confirm: "Move haul",
    done: "The haul is moved.",
  }),
  remove_haul: (given) => ({
    title: `Remove a haul from ${truck(given.truck).code}`,
    about: `${describe(haulOf(given))}. ${PINS}`,
    confirm: "Remove haul",
    done: "The haul is removed.",
  }),
  settle(given) {
    const haul = haulOf(given);
    const takers = config.allSites.filter(
      (site) => site.kind === (haul.cargo === "goods" ? "depot" : "producer") && site.id !== haul.to,
    );
    const isEmpty = (one) => !one.hauls.some(({ status }) => status === "on_board" || status === "stranded");
    const ways = [
      ["deliver_anyway", "Deliver anyway", `${siteName(haul.to)} has agreed to take it outside its hours.`],
      ["redirect", "Redirect", "Take it to another site."],
      ["send_back", "Return", `Take it back to ${siteName(haul.from)}.`],
      ["hand_over", "Hand to another truck", "The drive to the meeting is not planned or priced."],
      ["write_off", "Write off", "It is lost, and what it was for is wanted again."],
    ];
    return {
      title: `Settle the cargo on ${truck(given.truck).code}`,
      about: `${describe(haul)}.`,
      fields: [
        choice(
          "way",
          "What happens to it",
          ways,
          isOnDuty(truck(given.truck)) ? "deliver_anyway" : "hand_over",
        ),
        select("site", "To site", siteOptions(takers), { when: ({ way }) => way === "redirect" }),
        select(
          "to",
          "To truck",
          truckOptions((one) => isEmpty(one) && one.capacity_kg >= haul.kg),
          { when: ({ way }) => way === "hand_over" },
        ),
      ],
      confirm: "Settle cargo",
      done: "The cargo is settled.",
    };
  },
};
