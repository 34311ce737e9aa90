// Take a snapshot, apply numbered events in order, and take another whenever one may have been missed.
import { setClock } from "./clock.js";
import { dayUrl, request } from "./server.js";
import { applyEvent, applySnapshot, change, config, state } from "./state.js";

// Events from two processes can cross, and a heartbeat can overtake one, so a gap gets a moment to close.
const GAP_GRACE_MS = 600;
const SILENCE_MS = 15_000;
const RETRY_MS = [500, 1000, 2000, 4000];
const FINAL = { 403: "signed_out", 404: "deleted" };

const early = new Map();
let applied = -1;
let newest = -1;
let isFetching = false;
let gapTimer = null;
let failures = 0;

export function stayConnected() {
  resynchronise();
  connect();
}

function connect() {
  const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}/ws/board/${config.date}/`);
  // A dead network never closes the socket, so silence counts as closing.
  let watchdog = setTimeout(giveUp, SILENCE_MS);
  socket.onclose = giveUp;
  socket.onmessage = ({ data }) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    receive(JSON.parse(data));
  };

  function giveUp() {
    clearTimeout(watchdog);
    socket.onclose = socket.onmessage = null;
    socket.close();
    recover();
  }
}

/** While the socket is down, each try also refreshes the board and finds out what is wrong. */
async function recover() {
  if (state.connection === "live" || state.connection === "connecting") change({ connection: "lost" });
  await new Promise((resolve) => setTimeout(resolve, RETRY_MS[Math.min(failures++, RETRY_MS.length - 1)]));
  await resynchronise();
  if (state.connection !== "lost") return;
  if (failures > 2) askWhatIsDown();
  connect();
}

async function askWhatIsDown() {
  const health = await fetch("/healthz")
    .then((response) => response.json())
    .catch(() => null);
  if (state.connection === "lost") change({ down: health?.down ?? [] });
}

function receive(message) {
  if (message.type === "event") early.set(message.number, message);
  else if (message.type === "heartbeat") hear(message);
  else return;
  newest = Math.max(newest, message.number);
  catchUp();
}

function hear(heartbeat) {
  failures = 0;
  setClock(heartbeat);
  for (const [id, [lat, lon, atMs]] of Object.entries(heartbeat.positions)) {
    state.positions.set(Number(id), { lat, lon, atMs });
  }
  change({ connection: "live", down: heartbeat.down ?? state.down });
}

function catchUp() {
  if (isFetching) return;
  while (applied >= 0 && early.has(applied + 1)) applyEvent(early.get(++applied));
  for (const number of early.keys()) if (number <= applied) early.delete(number);
  if (applied >= newest || gapTimer) return;
  const awaited = newest;
  gapTimer = setTimeout(() => {
    gapTimer = null;
    if (applied < awaited) resynchronise();
    else catchUp();
  }, GAP_GRACE_MS);
}

async function resynchronise() {
  if (isFetching) return;
  isFetching = true;
  try {
    const snapshot = await request(dayUrl("snapshot/"));
    setClock(snapshot);
    applySnapshot(snapshot.items);
    applied = snapshot.number;
    // Numbers go back when a backup is restored, so only what is still in hand counts as newer.
    newest = Math.max(applied, ...early.keys());
    isFetching = false;
    catchUp();
  } catch (failure) {
    isFetching = false;
    if (failure.status in FINAL) change({ connection: FINAL[failure.status] });
  }
}
