// Requests about this page's day. The day is in every address, so two tabs never affect each other.
import { config } from "./state.js";

export const REFUSED = 422;
const TIMEOUT_MS = 30_000;

export const dayUrl = (path) => `/board/${config.date}/${path}`;

/** `status` is 0 when no answer came. Being sent to the sign-in page counts as 403. */
export class Failure extends Error {
  constructor(status, reasons) {
    super(reasons.join(" "));
    Object.assign(this, { status, reasons });
  }
}

const MEANINGS = {
  0: "The server did not answer. Check the board before you try again: it may have been done.",
  403: "You are no longer signed in as a dispatcher. Reload the page to sign in.",
  404: "That no longer exists.",
};

export async function request(url, options) {
  const response = await fetch(url, {
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
    ...options,
  }).catch(() => null);
  if (response?.ok) return response.json();
  const status = response?.type === "opaqueredirect" ? 403 : (response?.status ?? 0);
  if (status === REFUSED) throw new Failure(status, (await response.json()).reasons);
  throw new Failure(status, [MEANINGS[status] ?? `The server could not do that (error ${status}).`]);
}

/** `step` is "preview" or "do". */
export function post(step, control, values) {
  const given = Object.entries(values).filter(([, value]) => value != null);
  const token = document.querySelector("[name=csrfmiddlewaretoken]").value;
  const options = { method: "POST", headers: { "X-CSRFToken": token }, body: new URLSearchParams(given) };
  return request(dayUrl(`${step}/${control}/`), options);
}
