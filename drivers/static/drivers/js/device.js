// Being an installed app: the offline copy, new releases, the home screen, and a screen that stays on.
import { currentShift, isOnShift } from "./shift.js";
import { state, watch } from "./store.js";

const UPDATE_MS = 3600_000;

export let installOffer = null;
let releaseIsWaiting = false;
let wakeLock = null;

export function start() {
  watch(holdScreen);
  navigator.storage?.persist?.();
  addEventListener("beforeinstallprompt", (offer) => (installOffer = offer));
  addEventListener("appinstalled", () => (installOffer = null));
  if (!navigator.serviceWorker) return;
  let hadRelease = Boolean(navigator.serviceWorker.controller);
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    releaseIsWaiting = hadRelease;
    hadRelease = true;
    takeNewRelease();
  });
  setInterval(lookForRelease, UPDATE_MS);
  lookForRelease();
}

export async function lookForRelease() {
  if (state.signedOut) return;
  try {
    await (await navigator.serviceWorker?.register("/driver/worker.js"))?.update();
  } catch {
    // No signal. The copy on the phone stays in use.
  }
}

// Everything is in the store except a form that is being filled in, so wait for that.
export function takeNewRelease() {
  if (releaseIsWaiting && !document.querySelector("#sheet[open]")) location.reload();
}

export function holdScreen() {
  const isWanted = state.keepsAwake && isOnShift(currentShift()) && !document.hidden;
  if (isWanted) wakeLock ??= navigator.wakeLock?.request("screen").catch(() => null);
  else if (wakeLock) {
    wakeLock.then((lock) => lock?.release());
    wakeLock = null;
  }
}
