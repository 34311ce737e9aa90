// All that the page knows. Views read it, and are drawn again on the frame after it changes.

export const config = JSON.parse(document.getElementById("config").textContent);

export const state = {
  items: new Map(),
  positions: new Map(),
  // "connecting", "live", "lost", "signed_out" or "deleted"
  connection: "connecting",
  // The parts of the server that do not answer.
  down: [],
  selected: null,
  search: "",
  filter: "all",
  // The kinds of alert that are listed in full.
  unfolded: new Set(),
};

const views = [];
const kinds = new Map();
let isDue = false;

export const item = (key) => state.items.get(key);
export const truck = (id) => item(`truck:${id}`);
export const site = (id) => item(`site:${id}`);
export const siteName = (id) =>
  (site(id) ?? config.allSites.find((other) => other.id === id))?.name ?? "a new site";
export const laneName = (from, to) => `${siteName(from)} → ${siteName(to)}`;
export const isLive = () => item("day").status === "live";

const collator = new Intl.Collator("en", { numeric: true });

/** The items whose keys start with `kind`, those with a code in its order. */
export function all(kind) {
  if (!kinds.has(kind)) {
    const found = [...state.items].filter(([key]) => key.startsWith(`${kind}:`)).map(([, data]) => data);
    kinds.set(
      kind,
      found.sort((a, b) => collator.compare(a.code ?? "", b.code ?? "")),
    );
  }
  return kinds.get(kind);
}

export function applyEvent({ set, removed }) {
  for (const key of removed) state.items.delete(key);
  for (const [key, data] of Object.entries(set)) state.items.set(key, data);
  for (const key of [...removed, ...Object.keys(set)]) kinds.delete(key.split(":")[0]);
  change({});
}

export function applySnapshot(items) {
  const differs = ([key, data]) => JSON.stringify(item(key)) !== JSON.stringify(data);
  applyEvent({
    set: Object.fromEntries(Object.entries(items).filter(differs)),
    removed: [...state.items.keys()].filter((key) => !(key in items)),
  });
}

export function change(values) {
  Object.assign(state, values);
  if (isDue) return;
  isDue = true;
  // A hidden tab gets no frames, but its title must still count what needs attention.
  if (document.hidden) setTimeout(draw, 1000);
  else requestAnimationFrame(draw);
}

export const addView = (view) => views.push(view);

function draw() {
  isDue = false;
  if (item("day")) views.forEach((view) => view());
}
