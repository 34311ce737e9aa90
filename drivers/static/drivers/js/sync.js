// Sends the outbox in order, one message at a time, and takes in what the server says.
import { Link } from "./link.js";
import { uploadPhotos } from "./photos.js";
import { checkSession } from "./session.js";
import { state, update, watch } from "./store.js";

const RENEW_MS = 3600_000;
const CLOCK_SLACK_MS = 5_000;
const NOBODY = { day: null, undoPoints: [], sharesPosition: null };

// The server's view of the day, as the newest socket last gave it.
let latest = null;
let inFlight = null;
let renewedAt = 0;
let onStatus;

// "connecting" lasts only until the first answer or failure, so the label does not flicker between retries.
export let status = "connecting";
export const link = new Link({
  onConnect: () => (latest = inFlight = null),
  onMessage: (message) => HANDLERS[message.type]?.(message),
  onLoss,
});

export function start(listener) {
  onStatus = listener;
  watch(sendNext);
  link.connect();
  addEventListener("online", () => link.catchUp());
  addEventListener("offline", () => link.lose());
  navigator.connection?.addEventListener("change", () => link.ask({ type: "ping" }));
}

const nextOf = (outbox) => outbox.find(({ driver }) => driver === latest?.driver.id);

function sendNext() {
  const next = nextOf(state.outbox)?.message;
  if (!link.isOpen || !next || inFlight === next.uid) return;
  inFlight = next.uid;
  link.ask(next);
}

// While taps are on their way the server's view is behind the driver's, so it waits until they are all in.
function adopt(draft, day) {
  if (!day) return;
  if (draft.driver !== day.driver.id) Object.assign(draft, { ...NOBODY, driver: day.driver.id, refusals: [] });
  if (!draft.day || !draft.outbox.some(({ driver }) => driver === draft.driver)) draft.day = day;
}

const clockOf = ({ now, speed }) => ({ serverMs: now, phoneMs: Date.now(), speed });

const HANDLERS = {
  async day(message) {
    const day = (latest = { driver: message.driver, shift: message.shift });
    const clock = clockOf(message);
    setStatus("online");
    await update((draft) => adopt(Object.assign(draft, { signedOut: false, clock }), day));
    keepUp();
  },

  async receipt({ uid, ok, message }) {
    const day = latest;
    await update((draft) => {
      const entry = draft.outbox.find((other) => other.message.uid === uid);
      draft.outbox = draft.outbox.filter((other) => other !== entry);
      if (!ok && entry?.message.type === "report") draft.refusals.push({ uid, tap: entry.message, reason: message });
      adopt(draft, day);
    });
    keepUp();
  },

  pong(message) {
    const clock = clockOf(message);
    const { serverMs = 0, phoneMs = 0 } = state.clock ?? {};
    const drift = clock.serverMs - serverMs - (clock.phoneMs - phoneMs) * clock.speed;
    if (Math.abs(drift) > CLOCK_SLACK_MS * clock.speed) update((draft) => (draft.clock = clock));
    // Still no receipt, a heartbeat later. Sending a report twice is harmless, and never sending it is not.
    inFlight = null;
    sendNext();
    keepUp();
  },
};

function keepUp() {
  if (latest) uploadPhotos(latest.driver.id);
  if (Math.abs(Date.now() - renewedAt) < RENEW_MS) return;
  renewedAt = Date.now();
  checkSession().catch(() => (renewedAt = 0));
}

// A refused socket does not say why, so ask over HTTP. The route goes with the sign-in, but reports stay.
async function onLoss() {
  setStatus("offline");
  // A socket that worked says nothing about the sign-in. The next one will, by being refused.
  if (latest) return;
  const isSignedOut = (await checkSession().catch(() => true)) === null;
  if (!isSignedOut || latest) return;
  link.stop();
  update((draft) => Object.assign(draft, { ...NOBODY, signedOut: true }));
}

function setStatus(fresh) {
  if (status !== fresh) onStatus((status = fresh));
}
