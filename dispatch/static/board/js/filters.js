import { siteName, state } from "./state.js";
import { isSilent } from "./whereabouts.js";

const FILTERS = {
  all: () => true,
  attention: (truck) => truck.alerts.length > 0 || isSilent(truck) || truck.state === "out_of_service",
  in_use: (truck) => truck.hauls.length > 0,
  driving: (truck) => truck.state.startsWith("driving"),
  at_site: (truck) => truck.state === "working" || truck.state === "standing",
  free: (truck) =>
    isOnDuty(truck) &&
    !truck.hauls.some(({ status }) => ["planned", "on_board", "stranded"].includes(status)),
  pinned: (truck) => truck.pinned,
  off_duty: (truck) => !isOnDuty(truck),
};

export const isOnDuty = (truck) => truck.state !== "signed_off" && truck.state !== "out_of_service";

/** Whether the timeline and the map show a truck. The selected one is always shown. */
export function isShown(truck) {
  return truck.id === state.selected || (FILTERS[state.filter](truck) && matches(truck));
}

function matches(truck) {
  const wanted = state.search.trim().toLowerCase();
  if (!wanted) return true;
  const sites = [truck.home, truck.site, ...truck.hauls.flatMap((haul) => [haul.from, haul.to])];
  return [truck.code, truck.driver.name, ...sites.map(siteName)].some((text) =>
    text.toLowerCase().includes(wanted),
  );
}
