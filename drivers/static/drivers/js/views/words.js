// How stops, weights and reports are put into words.
import { gettext, language } from "../i18n.js";
import { actionOf } from "../shift.js";

export function tonnes(kg) {
  return gettext("%(number)s t", { number: (kg / 1000).toLocaleString("en", { maximumFractionDigits: 3 }) });
}

export function dayName(isoDate) {
  const style = { weekday: "short", day: "numeric", month: "short", timeZone: "UTC" };
  return new Date(isoDate).toLocaleDateString(language === "en" ? "en-GB" : language, style);
}

export const siteName = (shift, id) => shift?.sites[id]?.name ?? gettext("the site");

export function job(shift, stop) {
  const weight = tonnes(stop.kg);
  if (stop.action === "load") return gettext("Load %(weight)s", { weight });
  if (stop.action === "unload") return gettext("Unload %(weight)s", { weight });
  return stop.site === shift.home ? gettext("Back to the depot") : gettext("Get your next job there");
}

export const jobIcon = (shift, stop) => (stop.action === "go" && stop.site === shift.home ? "home" : stop.action);

export function deed(shift, report) {
  const values = { site: siteName(shift, report.stop?.split(".")[2]), weight: tonnes(report.kg ?? 0) };
  if (report.kind === "done") {
    return actionOf(report.stop) === "load"
      ? gettext("Loaded %(weight)s at %(site)s", values)
      : gettext("Unloaded %(weight)s at %(site)s", values);
  }
  return {
    leave: gettext("Left for %(site)s", values),
    arrived: gettext("Arrived at %(site)s", values),
    site_closed: gettext("Reported %(site)s closed", values),
    sign_off: gettext("Signed off"),
    delay: gettext("Reported a delay"),
    breakdown: gettext("Reported a breakdown"),
    undo: gettext("Undo"),
    photo: gettext("Photo"),
  }[report.kind];
}
