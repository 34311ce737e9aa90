// Keeps the staff page current, without ever replacing a form that somebody is using.

const EVERY_MS = 20_000;
const WHILE_REPLANNING_MS = 1_500;
// After this many quick looks, the planner is probably down, and asking faster will not help.
const QUICK_LOOKS = 10;

const cards = document.getElementById("cards");
const offline = document.getElementById("offline");
let quickLooks = 0;
let timer;

const inUse = (part) => part.matches("[data-typed], :focus-within");
const layout = (root) => [...root.children].map((child) => child.id).join();

function replace(part, fresh) {
  const opened = part.querySelector("details")?.open;
  if (opened) fresh.querySelector("details")?.setAttribute("open", "");
  if (!part.isEqualNode(fresh)) part.replaceWith(fresh);
}

function show(fresh) {
  const parts = [...cards.querySelectorAll("[data-fresh]")];
  if (layout(fresh) !== layout(cards) && !parts.some(inUse)) {
    cards.replaceChildren(...fresh.children);
    return;
  }
  for (const part of parts) {
    const update = fresh.querySelector(`#${part.id}`);
    if (update && !inUse(part) && !sameRevision(part, update)) replace(part, update);
  }
}

// A form differs in its CSRF token each time, so it is compared by the revision that it shows.
function sameRevision(part, update) {
  const revision = (form) => form.querySelector("[name$=seen_revision]").value;
  return part.matches("form") && revision(part) === revision(update);
}

async function refresh() {
  try {
    const response = await fetch(cards.dataset.url, { signal: AbortSignal.timeout(EVERY_MS) });
    // The sign-in has run out.
    if (response.redirected && !cards.querySelector("[data-typed]")) location.assign(response.url);
    show(new DOMParser().parseFromString(await response.text(), "text/html").getElementById("cards"));
    offline.hidden = true;
  } catch {
    offline.hidden = false;
  }
  schedule();
}

function schedule() {
  clearTimeout(timer);
  quickLooks = cards.querySelector("[data-pending]") ? quickLooks + 1 : 0;
  const quick = quickLooks > 0 && quickLooks <= QUICK_LOOKS;
  if (!document.hidden) timer = setTimeout(refresh, quick ? WHILE_REPLANNING_MS : EVERY_MS);
}

cards.addEventListener("input", (event) => event.target.form.setAttribute("data-typed", ""));
// A tap selects the old figure, so that typing replaces it.
cards.addEventListener("focusin", (event) => event.target.matches("input[type=text]") && event.target.select());
document.addEventListener("visibilitychange", () => document.hidden || refresh());
window.addEventListener("online", refresh);
cards.querySelector("form[data-typed]")?.scrollIntoView({ block: "center" });
schedule();
