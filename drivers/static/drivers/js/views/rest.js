// Below the next stop: the last report, the stops to come and those that are done.
import { button, h, icon } from "../dom.js";
import { gettext } from "../i18n.js";
import { currentShift, finishedStops, lastOwnReport } from "../shift.js";
import { state } from "../store.js";
import { report } from "../taps.js";
import { confirmFirst } from "./sheet.js";
import { correctWeight } from "./weight.js";
import { deed, job, jobIcon } from "./words.js";

function delivery({ uid }) {
  if (state.outbox.some(({ message }) => message.uid === uid)) return unsent(gettext("Not sent yet"));
  if (state.photos.some((photo) => photo.uid === uid)) return unsent(gettext("Photo not sent yet"));
  return h("small", { class: "sent" }, icon("check"), gettext("Sent"));
}

const unsent = (words) => h("small", { class: "unsent" }, icon("clock"), words);

export function stopRow(shift, stop, ...marks) {
  const words = h("div", {}, h("b", {}, shift.sites[stop.site].name), h("span", {}, job(shift, stop)), marks);
  return h("li", {}, icon(jobIcon(shift, stop)), words, stop.arrive && h("span", { class: "time" }, stop.arrive.text));
}

export function listed(title, rows) {
  return rows.length > 0 && h("section", {}, h("h2", {}, title), h("ol", { class: "card rows" }, rows));
}

function reportRow(tag, shift, made, ...buttons) {
  const isCorrectable = made.kind === "done" && shift.status === "live";
  const correct = isCorrectable && button("small", () => correctWeight(currentShift(), made), gettext("Correct"));
  const words = h("div", {}, h("span", {}, deed(shift, made)), delivery(made));
  return h(tag, { "data-report": made.uid }, words, correct, buttons);
}

const undoable = (shift) => shift.status === "live" && lastOwnReport(shift);

export function lastReport(shift) {
  const last = undoable(shift);
  if (!last) return null;
  const undo = () => report(currentShift(), "undo", { undoes: last.uid });
  const ask = () => confirmFirst(gettext("Undo this report?"), deed(shift, last), gettext("Yes, undo it"), undo);
  return h("section", { class: "card rows" }, reportRow("div", shift, last, button("small", ask, gettext("Undo"))));
}

export function laterStops(shift) {
  return listed(gettext("Later"), shift.stops.slice(1).map((stop) => stopRow(shift, stop)));
}

export function doneStops(shift) {
  const earlier = finishedStops(shift).filter((made) => made !== undoable(shift));
  return listed(gettext("Done so far"), earlier.reverse().map((made) => reportRow("li", shift, made)));
}
