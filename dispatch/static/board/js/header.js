// The top bar, and the banner that says when the board cannot be trusted.
import { controlButton, linkButton } from "./buttons.js";
import { today, wallClock } from "./clock.js";
import { byId, h, icon, patch } from "./dom.js";
import { config, item, state } from "./state.js";

const CONNECTIONS = {
  connecting: ["Connecting"],
  live: ["Connected"],
  lost: ["Disconnected", "Disconnected from the server, so the board may be out of date. Trying again…"],
  signed_out: ["Signed out", "You are no longer signed in as a dispatcher, so the board has stopped."],
  deleted: ["Stopped", "This day has been deleted."],
};

export function drawHeader() {
  const day = item("day");
  const [label, warning] = CONNECTIONS[state.connection];
  patch(byId("day-status"), [
    h("span.tag", { class: day.status }, statusOf(day)),
    today() !== config.date && h("a", { href: `/board/${today()}/` }, "Go to today"),
  ]);
  patch(byId("clock"), [
    h("strong", { title: `Local time in ${config.timeZone}` }, wallClock()),
    h("span.connection", { class: state.connection }, label),
  ]);
  patch(byId("day-controls"), day.status === "closed" ? [] : dayControls(day));
  const isFinal = warning && state.connection !== "lost";
  patch(
    byId("banner"),
    warning && h("p", null, icon("warning"), warning, isFinal && linkButton("Continue", "/")),
  );
}

function statusOf(day) {
  if (day.status !== "live") return day.status === "draft" ? "Not planned" : "Closed";
  if (day.planning) return "Planning…";
  return day.plan ? `Plan ${day.plan}` : "No hauls";
}

function dayControls(day) {
  const approving = { role: "switch", "aria-checked": String(day.needs_approval), class: "switch" };
  return [
    controlButton("Approve each plan", "publishing", { needs_approval: !day.needs_approval }, approving),
    controlButton(day.status === "draft" ? "Plan the day" : "Replan", "plan", {}, { class: "primary" }),
    controlButton("Close day", "close"),
  ];
}
