// The phone's position: only with consent, on shift, and while the page is in front. Old fixes are never queued.
import { currentShift, isOnShift } from "./shift.js";
import { state, watch } from "./store.js";
import { link } from "./sync.js";

const EVERY_MS = 15_000;
const STALE_MS = 60_000;
const NEAR_M = 300;
const VAGUE_M = 1000;
const METRES_A_DEGREE = 111_200;

export const isAvailable = isSecureContext && "geolocation" in navigator;
// The driver agreed here, but the browser's own permission is refused.
export let isBlocked = false;

let fix = null;
let wasWanted = false;
let onChange;

const isWanted = () => Boolean(isAvailable && state.sharesPosition && isOnShift(currentShift()));

export function start(listener) {
  onChange = listener;
  setInterval(locate, EVERY_MS);
  watch(() => {
    if (isWanted() && !wasWanted) locate();
    wasWanted = isWanted();
  });
}

export function locate() {
  if (!isWanted() || document.hidden) return;
  const options = { enableHighAccuracy: true, timeout: EVERY_MS, maximumAge: 0 };
  navigator.geolocation.getCurrentPosition(found, failed, options);
}

function found({ coords }) {
  if (!isWanted()) return;
  // The fix's own timestamp may be on the satellites' clock, and the server compares with the phone's.
  fix = { lat: coords.latitude, lon: coords.longitude, accuracy_m: coords.accuracy, at: Date.now() };
  isBlocked = false;
  link.tell({ type: "position", ...fix });
  onChange();
}

function failed(error) {
  isBlocked = error.code === error.PERMISSION_DENIED;
  onChange();
}

export function isNear(site) {
  if (!fix || !isWanted() || site.lat === null) return false;
  if (Date.now() - fix.at > STALE_MS || fix.accuracy_m > VAGUE_M) return false;
  const east = (fix.lon - site.lon) * Math.cos((site.lat * Math.PI) / 180);
  return Math.hypot(fix.lat - site.lat, east) * METRES_A_DEGREE <= NEAR_M + fix.accuracy_m;
}
