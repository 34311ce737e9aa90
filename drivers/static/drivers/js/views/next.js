// The top of the screen: the one thing to do now.
import { h, icon } from "../dom.js";
import { isNear } from "../gps.js";
import { gettext } from "../i18n.js";
import { actionOf, finishedStops, situation } from "../shift.js";
import { job, jobIcon, tonnes } from "./words.js";

export function notice(symbol, title, ...more) {
  const lines = more.map((line) => (typeof line === "string" ? h("p", {}, line) : line));
  return h("section", { class: "card notice" }, icon(symbol), h("h1", {}, title), lines);
}

function ring(site, label) {
  const number = site.phone.replace(/[^\d+]/g, "");
  return number && h("a", { class: "button", href: `tel:${number}` }, icon("phone"), label);
}

export const ringDepot = (shift) => ring(shift.sites[shift.home], gettext("Ring the depot"));

function navigate({ lat, lon }) {
  if (lat === null) return null;
  const href = /iPhone|iPad/.test(navigator.userAgent)
    ? `https://maps.apple.com/?daddr=${lat},${lon}&dirflg=d`
    : `https://www.google.com/maps/dir/?api=1&destination=${lat},${lon}&travelmode=driving&dir_action=navigate`;
  return h("a", { class: "button", href, target: "_blank", rel: "noreferrer" }, icon("navigate"), gettext("Navigate"));
}

function heading(now, stop, site) {
  if (now === "driving") return isNear(site) ? gettext("You seem to be there") : gettext("Driving to");
  if (now === "waiting") return stop.ready.for === "goods" ? gettext("Waiting for goods") : gettext("Not open yet");
  return { to_leave: gettext("Next stop"), working: gettext("You are at"), closed: gettext("Closed") }[now];
}

function facts(now, stop) {
  const arrive = [gettext("Arrive by"), stop.arrive?.text];
  const closes = [gettext("Closes"), stop.closes?.text];
  const distance = [gettext("Distance"), stop.km && gettext("%(km)s km", { km: stop.km })];
  const shown = {
    to_leave: [[gettext("Leave by"), stop.leave?.text], arrive, distance],
    driving: [arrive, closes],
    waiting: [[gettext("Ready at"), stop.ready?.text], closes],
    working: [[gettext("Finish by"), stop.finish?.text], closes],
    closed: [],
  }[now].filter(([, value]) => value);
  return shown.length > 0 && h("dl", {}, shown.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))));
}

function closedAdvice(now, stop) {
  if (stop.action === "unload") return gettext("This site cannot take your load. Ask the dispatcher what to do.");
  return now === "closed"
    ? gettext("Wait for a new route, or tap Done with 0 to go on.")
    : gettext("This site may be closed when you get there.");
}

function stopCard(shift, now) {
  const [stop] = shift.stops;
  const site = shift.sites[stop.site];
  const cargo = { goods: gettext("goods"), material: gettext("material") }[stop.cargo];
  const mood = now === "driving" && isNear(site) ? "near" : now;
  return h(
    "section",
    { class: `card stop ${mood}` },
    h("p", { class: "heading" }, heading(now, stop, site)),
    h("h1", {}, site.name),
    h("p", { class: "job" }, icon(jobIcon(shift, stop)), job(shift, stop), cargo && h("small", {}, cargo)),
    facts(now, stop),
    stop.closed && h("p", { class: "problem" }, closedAdvice(now, stop)),
    site.notes && h("p", { class: "notes" }, site.notes),
    h("div", { class: "pair" }, ["to_leave", "driving"].includes(now) && navigate(site), ring(site, gettext("Ring"))),
    stop.closed && stop.site !== shift.home && ringDepot(shift),
  );
}

function delivered(shift) {
  const loads = finishedStops(shift).filter((report) => actionOf(report.stop) === "unload");
  const weight = tonnes(loads.reduce((sum, report) => sum + report.kg, 0));
  return loads.length > 0 && gettext("You delivered %(weight)s.", { weight });
}

export function nextCard(shift) {
  const now = situation(shift);
  const willRing = gettext("Keep this open. It rings when there is work for you.");
  switch (now) {
    case "no_shift":
      return notice("clock", gettext("No work yet"), gettext("You are not on today's roster."), willRing);
    case "no_work":
      return notice("clock", gettext("No work yet"), gettext("Your shift starts at %(text)s.", shift.starts), willRing);
    case "all_done":
      return notice("check", gettext("No more stops"), delivered(shift), gettext("Wait for more work, or sign off."));
    case "finished":
      return notice("flag", gettext("Day finished"), delivered(shift), gettext("Thank you. Rest well."));
    case "out_of_service":
      return notice("warning", gettext("Truck out of service"), gettext("Wait for the dispatcher."), ringDepot(shift));
    default:
      return stopCard(shift, now);
  }
}
