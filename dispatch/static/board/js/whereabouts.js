// Where a truck is: by GPS while that is fresh, and otherwise estimated from its reports.
import { minuteOf, nowMin } from "./clock.js";
import { duration } from "./format.js";
import { config, isLive, item, site, state } from "./state.js";

// A truck that has not reported its arrival is never drawn as having arrived.
const NEARLY_THERE = 0.95;

export const pointOf = (id) => (site(id)?.lat == null ? null : [site(id).lat, site(id).lon]);

/** The road's shape if the router gave it, else a straight line. Null if either site has no position. */
export function roadBetween(from, to) {
  const ends = [pointOf(from), pointOf(to)];
  return item(`road:${from}-${to}`) ?? (ends.includes(null) ? null : ends);
}

/** Minutes since the truck's phone last gave a position, or null if it never has. */
export function gpsAge(truck) {
  const fix = state.positions.get(truck.id);
  return fix ? Math.max(0, nowMin() - minuteOf(fix.atMs)) : null;
}

/** On the road, and neither GPS nor a report has come for a while. */
export function isSilent(truck) {
  if (!isLive() || !truck.state.startsWith("driving") || gpsAge(truck) === null) return false;
  return Math.min(gpsAge(truck), nowMin() - truck.drive.left_min) >= config.silentMin;
}

const hasFreshFix = (truck) =>
  gpsAge(truck) !== null && (truck.state === "out_of_service" || gpsAge(truck) < config.silentMin);

export function sourceOfPosition(truck) {
  const age = gpsAge(truck);
  if (!truck.drive) return "Position as reported";
  if (hasFreshFix(truck)) return `GPS, ${age < 1 ? "just now" : `${duration(age)} ago`}`;
  return age === null ? "Position estimated, no GPS" : `Position estimated, last GPS ${duration(age)} ago`;
}

/** `{point, heading, byGps}`, or null if it cannot be placed. */
export function locate(truck) {
  if (!truck.drive) return pointOf(truck.site) && { point: pointOf(truck.site), heading: 0, byGps: false };
  const { from, left_min: left, arrives_min: arrives } = truck.drive;
  const road = roadBetween(from, truck.site);
  const done = truck.state === "out_of_service" ? 0.5 : (nowMin() - left) / Math.max(1, arrives - left);
  const estimate = road && along(road, Math.min(NEARLY_THERE, Math.max(0, done)));
  if (!hasFreshFix(truck)) return estimate && { ...estimate, byGps: false };
  const { lat, lon } = state.positions.get(truck.id);
  return { point: [lat, lon], heading: estimate?.heading ?? 0, byGps: true };
}

function along(road, fraction) {
  const squeeze = Math.cos((road[0][0] * Math.PI) / 180);
  const steps = road.slice(1).map(([lat, lon], index) => [lat - road[index][0], lon - road[index][1]]);
  const lengths = steps.map(([north, east]) => Math.hypot(north, east * squeeze));
  let left = fraction * lengths.reduce((sum, length) => sum + length, 0);
  let index = 0;
  while (index < steps.length - 1 && left > lengths[index]) left -= lengths[index++];
  const [north, east] = steps[index] ?? [0, 0];
  const share = lengths[index] ? left / lengths[index] : 0;
  return {
    point: [road[index][0] + north * share, road[index][1] + east * share],
    heading: (Math.atan2(east * squeeze, north) * 180) / Math.PI,
  };
}
