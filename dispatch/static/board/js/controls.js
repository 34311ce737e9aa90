// What each control asks and says. `name` is the server's control, if that differs from the key, and
// `given` is what the button already knows. One with no `title` needs no dialog.
import { time } from "./clock.js";
import { ask, doAtOnce } from "./dialog.js";
import { choice, select, text } from "./fields.js";
import { isOnDuty } from "./filters.js";
import { money, tonnes } from "./format.js";
import { REPORT_CONTROLS } from "./reporting.js";
import { all, config, item, laneName, siteName, truck } from "./state.js";

const PINS = "A change by hand pins the routes it touches, so that replans leave them alone.";
const PLACES = [["", "Last"], ["0", "First"], ["1", "Second"], ["2", "Third"], ["3", "Fourth"]];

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
    .map((one) => [one.id, `${one.code} · ${tonnes(one.capacity_kg)} · ${freeFrom(one) ? `free from ${time(freeFrom(one))}` : "no hauls"}`]);

const CONTROLS = {
  plan() {
    const { status, needs_approval: needsApproval } = item("day");
    const { profit, gap_money: room } = item("totals");
    const bound = room === null ? "" : ` At the last replan, no plan could be more than ${money(room)} better.`;
    return {
      title: status === "draft" ? "Plan the day" : "Replan",
      about:
        status === "draft"
          ? "From its first plan on the day is live, and every change replans it."
          : `The day's profit is now ${money(profit)}. The plan is replaced only by a better one.${bound}`,
      isUnpriced: true,
      footnote: needsApproval
        ? "You will see the new plan's effect on profit, and approve it before any driver hears of it."
        : "Drivers get the result at once. To see its effect on profit first, switch on “Approve each plan”.",
      done: "Planning has been requested.",
    };
  },
  publishing: (given) => ({
    done: given.needs_approval ? "New plans now wait for your approval." : "New plans are now published automatically.",
  }),
  approve: () => ({
    title: "Approve the plan",
    about: "Trucks that have moved on since it was made keep their routes. The replan feed lists what changes.",
    footnote: "",
    done: "The plan is published.",
  }),
  reject: () => ({ title: "Reject the plan", about: "The plan in force stays.", footnote: "", done: "The plan was rejected." }),
  close: () => ({
    title: "Close the day",
    about: "Hauls that are not loaded are cancelled. Leftover stock, demands and orders are carried forward. This cannot be undone.",
    fields: [text("into", "Carry over to", { type: "date", min: config.date, hint: "Empty means the next open day." })],
    footnote: "",
    isDrastic: true,
  }),
  confirm: () => ({ title: "Confirm the total", about: "The site says that the rest is there, so trucks may go for it again.", done: "The total is confirmed." }),
  seen: () => ({ done: "Marked as seen." }),
  pin: (given) => ({
    title: `${given.pinned ? "Pin" : "Unpin"} the route of ${truck(given.truck).code}`,
    about: given.pinned ? "Replans leave it alone. It is still cut if a quantity falls or time runs out." : "Replans may change it again.",
    confirm: given.pinned ? "Pin route" : "Unpin route",
    done: given.pinned ? "The route is pinned." : "The route is unpinned.",
  }),
  take_out: (given) => ({
    title: `Take ${truck(given.truck).code} out of service`,
    about: "Its hauls go to other trucks where they can. Cargo on board is stranded until you settle it.",
    confirm: "Take out of service",
    isDrastic: true,
    done: "The truck is out of service.",
  }),
  call_out: (given) => ({
    title: `Call out ${truck(given.truck).code}`,
    about: "It goes back on duty, and the replan that follows may give it work.",
    confirm: "Call out",
    done: "The truck is back on duty.",
  }),
  add_haul(given) {
    const lane = all("lane")[0] ?? {};
    return {
      title: given.truck ? `Add a haul to ${truck(given.truck).code}` : "Add a haul",
      about: PINS,
      fields: [
        ...(given.truck ? [] : [select("truck", "Truck", truckOptions(() => true))]),
        select("origin", "From", siteOptions(sitesOf("producer", "supplier")), { chosen: given.origin || lane.from }),
        select("destination", "To", siteOptions(sitesOf("depot", "producer")), { chosen: given.destination ?? lane.to }),
        text("tonnes", "Tonnes", { inputmode: "decimal", value: given.truck ? truck(given.truck).capacity_kg / 1000 : "" }),
        select("position", "Place in the route", PLACES),
      ],
      confirm: "Add haul",
      done: "The haul is added.",
    };
  },
  move_haul: (given) => ({
    title: "Move a haul",
    about: `${describe(haulOf(given))}, now on ${truck(given.truck).code}. ${PINS}`,
    fields: [select("to", "To truck", truckOptions((one) => one.capacity_kg >= haulOf(given).kg)), select("position", "Place in the route", PLACES)],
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
    const takers = config.allSites.filter((site) => site.kind === (haul.cargo === "goods" ? "depot" : "producer") && site.id !== haul.to);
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
        choice("way", "What happens to it", ways, isOnDuty(truck(given.truck)) ? "deliver_anyway" : "hand_over"),
        select("site", "To site", siteOptions(takers), { when: ({ way }) => way === "redirect" }),
        select("to", "To truck", truckOptions((one) => isEmpty(one) && one.capacity_kg >= haul.kg), { when: ({ way }) => way === "hand_over" }),
      ],
      confirm: "Settle cargo",
      done: "The cargo is settled.",
    };
  },
  ...REPORT_CONTROLS,
};

export function useControl(name, given) {
  const control = { name, given, ...CONTROLS[name](given) };
  (control.title ? ask : doAtOnce)(control);
}
