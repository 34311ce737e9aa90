// What each control asks and says. `name` is the server's control, if that differs from the key, and
// `given` is what the button already knows. One with no `title` needs no dialog.
import { ask, doAtOnce } from "./dialog.js";
import { text } from "./fields.js";
import { money } from "./format.js";
import { HAUL_CONTROLS } from "./hauling.js";
import { REPORT_CONTROLS } from "./reporting.js";
import { config, item, truck } from "./state.js";

const CONTROLS = {
  plan() {
    const { status, needs_approval: needsApproval } = item("day");
    const { profit, gap_money: room } = item("totals");
    const bound =
      room === null ? "" : ` At the last replan, no plan could be more than ${money(room)} better.`;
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
    done: given.needs_approval
      ? "New plans now wait for your approval."
      : "New plans are now published automatically.",
  }),
  approve: () => ({
    title: "Approve the plan",
    about:
      "Trucks that have moved on since it was made keep their routes. The replan feed lists what changes.",
    footnote: "",
    done: "The plan is published.",
  }),
  reject: () => ({
    title: "Reject the plan",
    about: "The plan in force stays.",
    footnote: "",
    done: "The plan was rejected.",
  }),
  close: () => ({
    title: "Close the day",
    about:
      "Hauls that are not loaded are cancelled. Leftover stock, demands and orders are carried forward. This cannot be undone.",
    fields: [
      text("into", "Carry over to", {
        type: "date",
        min: config.date,
        hint: "Empty means the next open day.",
      }),
    ],
    footnote: "",
    isDrastic: true,
  }),
  confirm: () => ({
    title: "Confirm the total",
    about: "The site says that the rest is there, so trucks may go for it again.",
    done: "The total is confirmed.",
  }),
  seen: () => ({ done: "Marked as seen." }),
  pin: (given) => ({
    title: `${given.pinned ? "Pin" : "Unpin"} the route of ${truck(given.truck).code}`,
    about: given.pinned
      ? "Replans leave it alone. It is still cut if a quantity falls or time runs out."
      : "Replans may change it again.",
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
  ...HAUL_CONTROLS,
  ...REPORT_CONTROLS,
};

export function useControl(name, given) {
  const control = { name, given, ...CONTROLS[name](given) };
  (control.title ? ask : doAtOnce)(control);
}
