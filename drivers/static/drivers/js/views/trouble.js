import { h, icon } from "../dom.js";
import { gettext } from "../i18n.js";
import { report } from "../taps.js";
import { ringDepot } from "./next.js";
import { choice, openSheet } from "./sheet.js";

const DELAYS_MIN = [15, 30, 60, 120];

export function openTrouble(shift) {
  const [stop] = shift.stops;
  const delay = (minutes) =>
    choice("", () => report(shift, "delay", { delay_min: minutes }), gettext("%(minutes)s min", { minutes }));
  const closed = () => report(shift, "site_closed", { stop: stop.id });
  openSheet(
    gettext("What is wrong?"),
    h("fieldset", { class: "pair" }, h("legend", {}, gettext("I will be late by")), DELAYS_MIN.map(delay)),
    stop &&
      stop.action !== "go" &&
      choice("", closed, icon("close"), gettext("%(site)s is closed", { site: shift.sites[stop.site].name })),
    choice("danger", () => report(shift, "breakdown"), icon("warning"), gettext("The truck has broken down")),
    ringDepot(shift),
  );
}
