// Is the day on track? The figures are for the whole day: what has happened, plus what is planned.
import { byId, h, icon, patch } from "./dom.js";
import { count, money, percent, roughTonnes, signed, whole } from "./format.js";
import { all, config, item } from "./state.js";

export function drawHeadline() {
  const totals = item("totals");
  const isEstimated = all("truck").some((truck) => truck.estimated);
  const gain = {
    class: totals.gain >= 1 && "up",
    title: "Each replan, against the plan it replaced on the same facts",
  };
  patch(byId("headline"), [
    verdict(totals),
    figure("profit", "Profit", amount(whole(totals.profit)), `Cost ${money(totals.cost)}`),
    progress(totals),
    figure("trucks", "Trucks in use", whole(totals.trucks_in_use), `of ${whole(totals.trucks)}`),
    figure(
      "empty",
      "Driven empty",
      totals.km ? percent((100 * totals.empty_km) / totals.km) : "–",
      `of ${isEstimated ? "≈ " : ""}${whole(totals.km)} km`,
      { title: isEstimated && "≈ marks distances that are estimated from the straight line" },
    ),
    figure(
      "gain",
      "Replanning gained",
      amount(signed(totals.gain, whole)),
      `in ${count(totals.replans, "replan")}`,
      gain,
    ),
    quality(totals),
  ]);
}

const amount = (text) => [text, h("small", null, ` ${config.currency}`)];

const figure = (key, label, value, note, attributes) =>
  h(
    "div.figure",
    { key, id: `figure-${key}`, ...attributes },
    h("span.label", null, label),
    h("strong", null, value),
    h("span.note", null, note),
  );

function verdict(totals) {
  const [tone, words, note] = judge(totals, item("day"));
  const mark = icon({ good: "check", calm: "clock" }[tone] ?? "warning");
  return figure("verdict", "The day", [mark, words], note, { class: tone });
}

function judge(totals, day) {
  const late = all("truck").filter((truck) => truck.late_min).length;
  const punctuality = late ? `${count(late, "truck")} late` : "No truck is late";
  if (day.status === "closed") return ["calm", "Closed", "These figures are final"];
  if (!day.plan && totals.wanted_kg)
    return ["calm", "No plan yet", `${roughTonnes(totals.wanted_kg)} wanted`];
  if (!totals.wanted_kg) return ["calm", "Nothing to haul", "No demand or order"];
  if (totals.stranded_kg) return ["bad", "Cargo stranded", punctuality];
  if (totals.unserved_kg) {
    const covered = Math.floor((1000 * (totals.wanted_kg - totals.unserved_kg)) / totals.wanted_kg) / 10;
    return ["warn", `${percent(covered)} covered`, punctuality];
  }
  if (late) return ["warn", "Running late", punctuality];
  return ["good", totals.delivered_kg === totals.wanted_kg ? "All delivered" : "On track", punctuality];
}

function progress(totals) {
  const parts = [
    ["delivered", "delivered"],
    ["on_board", "on board"],
    ["planned", "planned"],
    ["stranded", "stranded"],
    ["unserved", "unserved"],
  ].map(([name, label]) => ({ name, label, kg: totals[`${name}_kg`] }));
  const share = ({ name, kg }) => kg > 0 && h("i.part", { key: name, class: name, style: `flex-grow:${kg}` });
  const key = ({ name, label, kg }) =>
    (name !== "stranded" || kg > 0) &&
    h(
      "span",
      { key: name },
      h("b", null, roughTonnes(kg)),
      " ",
      h("span", null, h("i.part", { class: name }), label),
    );
  return h(
    "div.figure.progress",
    { key: "tonnes", id: "figure-tonnes", title: `${roughTonnes(totals.wanted_kg)} wanted` },
    h("div.meter", { "aria-hidden": "true" }, parts.map(share)),
    h("div.parts", null, parts.map(key)),
  );
}

function quality({ gap_percent: gap, gap_money: room }) {
  if (gap === null) return figure("quality", "Plan quality", "–", "No bound yet");
  const title =
    `At the last replan it was proven that no plan could beat this one by more than ${money(room)}, ` +
    "counting costs, lost value and the penalty for unserved tonnes";
  const value = [h("small", null, "within "), percent(Math.ceil(gap * 10) / 10)];
  return figure("quality", "Plan quality", value, "of the best possible", { title });
}
