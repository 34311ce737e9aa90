// What a tap does to a shift, worked out on the phone so that it needs no signal. The server has the last word.
import { state } from "./store.js";

export const currentShift = () => state.day?.shift ?? null;

// The operation's time in ms. It is set from the server's, because the phone's own may be wrong.
export function now() {
  const { serverMs, phoneMs, speed } = state.clock ?? { serverMs: 0, phoneMs: 0, speed: 1 };
  return serverMs + (Date.now() - phoneMs) * speed;
}

export const goingTo = (site) => ({ id: `0.go.${site}`, action: "go", site, kg: 0 });
export const haulOf = (stopId) => stopId.split(".")[0];
export const actionOf = (stopId) => stopId.split(".")[1];

export const isOnDuty = (shift) => shift?.status === "live" && shift.in_service && shift.phase !== "signed_off";
export const isRerouted = (shift) => isOnDuty(shift) && shift.acknowledged < shift.briefing;
export const lastOwnReport = (shift) => shift.reports.filter((report) => report.from_driver).pop();

export function isOnShift(shift) {
  if (shift?.status !== "live" || shift.phase === "signed_off") return false;
  const begun = shift.reports.length > 0 || shift.starts.ms <= now();
  return begun && (shift.stops.length > 0 || !shift.ends || now() < shift.ends.ms);
}

// The latest Done of each stop, in the order that the stops were first done.
export function finishedStops(shift) {
  const done = shift.reports.filter((report) => report.kind === "done");
  return [...new Map(done.map((report) => [report.stop, report])).values()];
}

// Which screen the driver sees.
export function situation(shift) {
  if (!shift) return "no_shift";
  if (shift.status === "closed" || shift.phase === "signed_off") return "finished";
  if (!shift.in_service) return "out_of_service";
  const [stop] = shift.stops;
  if (!stop) return shift.reports.length ? "all_done" : "no_work";
  if (shift.phase === "driving") return "driving";
  if (stop.site !== shift.site) return "to_leave";
  if (stop.closed) return "closed";
  return stop.ready && stop.ready.ms > now() ? "waiting" : "working";
}

// The stops that are left once one is done. A load of nothing has no unloading.
export function stopsAfter(shift, stopId, kg) {
  const isItsUnloading = (stop) => actionOf(stopId) === "load" && haulOf(stop.id) === haulOf(stopId);
  return shift.stops
    .filter((stop) => stop.id !== stopId && (kg > 0 || !isItsUnloading(stop)))
    .map((stop) => (isItsUnloading(stop) ? { ...stop, kg } : stop));
}

function headFor(shift, site) {
  if (site !== shift.site) Object.assign(shift, { site, phase: "driving" });
}

const EFFECTS = {
  leave: (shift, tap, stop) => stop && headFor(shift, stop.site),
  arrived(shift) {
    shift.phase = "at_site";
    if (shift.stops[0]?.action === "go" && shift.stops[0].site === shift.site) shift.stops.shift();
  },
  done(shift, tap, stop) {
    shift.stops = stopsAfter(shift, tap.stop, tap.kg);
    // With no such stop left, this is a correction, and the truck stays where it is.
    if (!stop) return;
    Object.assign(shift, { site: stop.site, phase: "at_site" });
    headFor(shift, shift.stops[0]?.site ?? shift.home);
    if (shift.phase === "at_site" && shift.stops[0]?.action === "go") shift.stops.shift();
    const lastSite = shift.stops[shift.stops.length - 1]?.site ?? stop.site;
    if (lastSite !== shift.home) shift.stops.push(goingTo(shift.home));
  },
  sign_off: (shift) => Object.assign(shift, { phase: "signed_off", stops: [] }),
  breakdown: (shift) => Object.assign(shift, { in_service: false, stops: [] }),
  site_closed: (shift, tap, stop) => stop && (stop.closed = true),
  undo: (shift, tap) => (shift.reports = shift.reports.filter((report) => report.uid !== tap.undoes)),
};

export function applyTap(shift, tap) {
  EFFECTS[tap.kind]?.(shift, tap, shift.stops.find((stop) => stop.id === tap.stop));
  const site = tap.stop ? Number(tap.stop.split(".")[2]) : null;
  if (tap.kind !== "undo") shift.reports.push({ ...tap, site, from_driver: true });
}
