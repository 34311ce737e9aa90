import { wipe } from "./store.js";

const ANSWER_MS = 15_000;

export function request(path, options = {}, withinMs = ANSWER_MS) {
  const patience = new AbortController();
  setTimeout(() => patience.abort(), withinMs);
  return fetch(path, { redirect: "manual", signal: patience.signal, ...options });
}

// Renews the sign-in, and returns the headers that a write needs, or null if the phone is signed out.
// Throws when there is no telling: no signal, or a server that is down.
export async function checkSession() {
  const response = await request("/driver/session/");
  if (response.type === "opaqueredirect" || response.status === 403) return null;
  return { "X-CSRFToken": (await response.json()).csrf_token };
}

// Only the server can end the session, so this throws with no signal, and then clears nothing.
export async function endSession() {
  const headers = await checkSession();
  const response = headers && (await request("/driver/sign-out/", { method: "POST", headers }));
  if (response && !response.ok) throw new Error(`Sign-out answered ${response.status}`);
}

export async function clearPhone() {
  await wipe();
  await (await navigator.serviceWorker?.getRegistration())?.unregister();
  for (const name of (await window.caches?.keys()) ?? []) await caches.delete(name);
  location.replace("/driver/sign-in/");
}
