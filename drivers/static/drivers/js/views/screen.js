// Puts the screen together from the store.
import { button, fill, h, icon, settle } from "../dom.js";
import * as gps from "../gps.js";
import { gettext } from "../i18n.js";
import { currentShift, isOnDuty, isOnShift, situation } from "../shift.js";
import { durable, state, update } from "../store.js";
import { status } from "../sync.js";
import { report, sharePosition } from "../taps.js";
import { openMenu, positionTerms, unsentCount } from "./menu.js";
import { nextCard, notice } from "./next.js";
import { showReroute } from "./reroute.js";
import { doneStops, lastReport, laterStops } from "./rest.js";
import { openTrouble } from "./trouble.js";
import { askWeight } from "./weight.js";
import { dayName, deed } from "./words.js";

const region = (id) => document.getElementById(id);

// A region that looks the same keeps its listeners, so they ask for the current shift when they are tapped.
export function render() {
  const shift = currentShift();
  fill(region("who"), h("b", {}, shift?.truck ?? state.day?.driver.name ?? "Backhaul"), shift && dayName(shift.date));
  fill(region("signal"), signal());
  fill(region("menu"), h("button", { class: "plain", "aria-label": gettext("Menu"), onclick: openMenu }, icon("menu")));
  const isWarned = fill(region("warnings"), warnings(shift));
  const hasMovedOn = fill(region("next"), state.day ? nextCard(shift) : withoutDay());
  if (isWarned || hasMovedOn) region("scroller").scrollTo(0, 0);
  fill(region("rest"), shift && [lastReport(shift), consent(shift), laterStops(shift), doneStops(shift)]);
  if (fill(region("dock"), dock(shift))) settle(region("dock"));
  showReroute(shift);
}

function signal() {
  if (state.signedOut) return null;
  const count = unsentCount();
  const words = { online: gettext("Online"), connecting: gettext("Connecting"), offline: gettext("No signal") };
  return h("p", { class: `pill ${status}` }, words[status], count > 0 && h("small", {}, gettext("%(count)s not sent", { count })));
}

function withoutDay() {
  if (!state.signedOut) return notice("clock", gettext("Getting your day"), gettext("This needs a signal the first time."));
  const count = unsentCount();
  return notice(
    "warning",
    gettext("You are signed out"),
    gettext("Ask the dispatcher for a new link."),
    count > 0 && gettext("Reports kept on this phone: %(count)s. They are sent when you sign in.", { count }),
    h("a", { class: "button", href: "/driver/sign-in/" }, gettext("I have a link")),
  );
}

function warnings(shift) {
  const banner = (...content) => h("div", { class: "card banner" }, content);
  const refusal = ({ uid, tap, reason }) => {
    const dismiss = () => update((draft) => (draft.refusals = draft.refusals.filter((other) => other.uid !== uid)));
    const what = gettext("Not accepted: %(report)s", { report: deed(shift, tap) });
    return banner(h("p", { "data-report": uid }, h("b", {}, what), reason), button("small", dismiss, gettext("OK")));
  };
  return [
    !durable && banner(gettext("This phone cannot store reports. Keep this page open until they are sent.")),
    state.refusals.map(refusal),
  ];
}

function consent(shift) {
  if (!gps.isAvailable || !isOnShift(shift)) return null;
  if (state.sharesPosition && gps.isBlocked) {
    return h("p", { class: "card" }, gettext("The phone's settings block your position. Everything else works."));
  }
  const answer = (consents, label) => button("", () => sharePosition(consents), label);
  return (
    state.sharesPosition === null &&
    h(
      "section",
      { class: "card ask" },
      h("h2", {}, gettext("Share your position?")),
      h("p", {}, positionTerms()),
      h("div", { class: "pair" }, answer(false, gettext("No")), answer(true, gettext("Share"))),
    )
  );
}

function dock(shift) {
  if (!isOnDuty(shift)) return null;
  const tap = (kind) => () => {
    settle(region("dock"));
    report(currentShift(), kind, { stop: currentShift().stops[0]?.id });
  };
  const done = [() => askWeight(currentShift(), currentShift().stops[0]), icon("check"), gettext("Done")];
  const main = {
    to_leave: () => button("big primary", tap("leave"), icon("go"), gettext("Leave")),
    driving: () => button("big primary", tap("arrived"), icon("flag"), gettext("Arrived")),
    working: () => button("big primary", ...done),
    waiting: () => button("big", ...done),
    closed: () => button("big", ...done),
    all_done: () => button("big primary", tap("sign_off"), icon("home"), gettext("Sign off")),
  }[situation(shift)];
  const trouble = button("trouble", () => openTrouble(currentShift()), icon("warning"), gettext("Trouble"));
  return [trouble, main?.()];
}
