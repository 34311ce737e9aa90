// Everything that must outlive a reload. Each change is one transaction, so tabs cannot overwrite each other.
const blank = () => ({
  // The server's last word on the driver's day, with the taps made since then applied to it.
  day: null,
  // Whose phone this is, which is still known after the sign-in has ended.
  driver: null,
  // Messages with no receipt yet, and photos not yet uploaded. Both are oldest first, and name their driver.
  outbox: [],
  photos: [],
  refusals: [],
  // The shift as it was before each recent tap, so that Undo works with no signal.
  undoPoints: [],
  signedOut: false,
  clock: null,
  sharesPosition: null,
  keepsAwake: false,
});

export let state = blank();
// False when the browser will not store anything. The app then works from memory, and says so.
export let durable = true;

const listeners = [];
const otherTabs = "BroadcastChannel" in window ? new BroadcastChannel("backhaul-driver") : null;
const looseFiles = new Map();
let database;

export const watch = (listener) => listeners.push(listener);

function publish(fresh) {
  state = fresh;
  listeners.forEach((listener) => listener());
}

function open() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open("backhaul-driver", 1);
    request.onupgradeneeded = () => request.result.createObjectStore("kept");
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function attempt(mode, work) {
  database ??= open();
  const transaction = (await database).transaction("kept", mode, { durability: "strict" });
  const request = work(transaction.objectStore("kept"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

// Browsers close the database of a page that has been in the background, so a failure gets a second try.
async function transact(mode, work) {
  try {
    return await attempt(mode, work);
  } catch {
    database = null;
    return attempt(mode, work);
  }
}

export async function load() {
  const saved = durable && (await transact("readonly", (kept) => kept.get("state")).catch(() => null));
  publish(saved ? { ...blank(), ...saved } : state);
}

// `change` alters the state that it is given. Nothing is shown until that is on disk.
export async function update(change) {
  let draft;
  const rewrite = (kept) => {
    const reading = kept.get("state");
    reading.onsuccess = () => {
      change((draft = { ...blank(), ...reading.result }));
      kept.put(draft, "state");
    };
    return reading;
  };
  if (durable) await transact("readwrite", rewrite).catch(() => (durable = false));
  if (!durable) change((draft = copy(state)));
  publish(draft);
  otherTabs?.postMessage("changed");
}

export const copy = (value) => JSON.parse(JSON.stringify(value));

export const files = {
  put: (name, bytes) => transact("readwrite", (kept) => kept.put(bytes, name)).catch(() => looseFiles.set(name, bytes)),
  get: async (name) => looseFiles.get(name) ?? transact("readonly", (kept) => kept.get(name)),
  remove: async (name) => looseFiles.delete(name) || transact("readwrite", (kept) => kept.delete(name)),
};

export async function wipe() {
  await transact("readwrite", (kept) => kept.clear()).catch(() => {});
  state = blank();
  otherTabs?.postMessage("changed");
}

otherTabs?.addEventListener("message", load);
