import * as device from "./device.js";
import * as gps from "./gps.js";
import { load, watch } from "./store.js";
import * as sync from "./sync.js";
import { render } from "./views/screen.js";

// Some of the screen depends on the time, such as whether the goods are ready.
const TICK_MS = 5_000;

async function onVisibility() {
  device.holdScreen();
  if (document.hidden) return;
  sync.link.catchUp();
  await load();
  gps.locate();
  device.lookForRelease();
}

function onStatus(status) {
  render();
  // A release restarts the server, so a socket that has just come back is the time to look for one.
  if (status === "online") device.lookForRelease();
}

watch(render);
gps.start(render);
load().then(() => {
  sync.start(onStatus);
  device.start();
});
document.addEventListener("visibilitychange", onVisibility);
setInterval(() => {
  render();
  device.takeNewRelease();
}, TICK_MS);
