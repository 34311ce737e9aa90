// Why the plan changed, or why it was kept.
import { truckButton } from "./buttons.js";
import { time } from "./clock.js";
import { byId, h, icon, patch, remembered } from "./dom.js";
import { count, money, roughTonnes, signed, tonnes, whole } from "./format.js";
import { dayUrl } from "./server.js";
import { all, laneName, state } from "./state.js";

const TITLES = {
  first: "First plan",
  published: "Replanned",
  trimmed: "Trimmed to the facts",
  closing: "Cancelled at closing",
  manual: "Changed by hand",
  proposed: "Awaiting approval",
  rejected: "Proposal rejected",
  overtaken: "Proposal overtaken",
  failed: "Planning failed",
};
const WHY_KEPT = {
  no_gain: () => "No better plan was found.",
  unchanged: () => "Nothing had changed since the last replan.",
  small_gain: ({ offer }) =>
    `The best alternative saved ${money(offer.gain)}, less than the ${money(offer.cost)} it costs to reroute ` +
    `${count(offer.trucks, "truck")}.`,
  failed: ({ error }) => error,
};

export function drawFeed() {
  const entries = all("feed").toSorted(
    (a, b) => b.order - a.order || b.id.localeCompare(a.id, "en", { numeric: true }),
  );
  const described = entries.map((data) =>
    entry(data, data.plan?.trucks.includes(state.selected) && state.selected, all("site")),
  );
  const nothing = h(
    "li.nothing",
    { key: "nothing" },
    icon("route"),
    "Each replan appears here, with its cause.",
  );
  patch(byId("feed"), entries.length ? described : nothing);
}

const entry = remembered((data, selected) =>
  h(
    "li.replan",
    { key: data.id, class: [!data.plan && "kept", selected && "selected"].filter(Boolean).join(" ") },
    h(
      "header",
      null,
      h("h3", null, TITLES[data.outcome] ?? "Plan kept"),
      data.plan?.version && h("span", null, `Plan ${data.plan.version}`),
      h("time", null, time(data.minute)),
    ),
    data.causes.map(({ by, text }) => h("p.cause", null, by && h("b", null, `${by}: `), text)),
    data.more_causes > 0 && h("p.cause", null, `and ${count(data.more_causes, "other change")}`),
    data.plan ? [figures(data), routes(data)] : h("p", null, WHY_KEPT[data.outcome]?.(data)),
  ),
);

function figures({ outcome, profit_before: before, profit_after: after, plan }) {
  if (outcome === "first" || before === null) return h("p.figures", null, `Profit ${money(after)}`);
  const gain = Math.round(after - before);
  return h(
    "p.figures",
    null,
    h("span", null, `Profit ${whole(before)} → ${whole(after)}`),
    h("b", { class: gain < 0 ? "down" : "up" }, signed(gain, whole)),
    plan.more_kg !== 0 && h("span.soft", null, `${signed(plan.more_kg, roughTonnes)} hauled`),
  );
}

function routes({ plan, outcome }) {
  const unlisted = plan.trucks.length - plan.routes.length;
  return h(
    "details",
    { key: "routes", open: outcome === "proposed" },
    h("summary", null, `${count(plan.trucks.length, "truck")} ${plan.version ? "changed" : "to change"}`),
    plan.routes.map(difference),
    unlisted > 0 && h("a", { href: dayUrl(`plans/${plan.id}/`) }, `See all ${plan.trucks.length}`),
  );
}

function difference({ truck, lost, gained }) {
  const line =
    (sign, tone) =>
    ([from, to, kg]) =>
      h("p", null, h("b", { class: tone }, sign), ` ${tonnes(kg)} ${laneName(from, to)}`);
  const lines = [...lost.map(line("−", "down")), ...gained.map(line("+", "up"))];
  return h(
    "div.difference",
    { key: truck },
    truckButton(truck),
    h("div", null, lines.length ? lines : "The same hauls in another order"),
  );
}
