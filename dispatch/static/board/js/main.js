import { drawAttention, toggleFold } from "./attention.js";
import { stayConnected } from "./connection.js";
import { useControl } from "./controls.js";
import { byId } from "./dom.js";
import { drawFeed } from "./feed.js";
import { drawHeader } from "./header.js";
import { drawHeadline } from "./headline.js";
import { drawMap, fitMap } from "./map/map.js";
import { drawPanel } from "./panel.js";
import { addView, change } from "./state.js";
import { drawTimeline, stepThroughRows } from "./timeline.js";

const TICK_MS = 1000;

// What a click does, by the data attribute of the element.
const CLICKS = {
  control: (name, { given }) => useControl(name, JSON.parse(given)),
  truck: (id) => change({ selected: Number(id) || null }),
  fold: toggleFold,
  fit: fitMap,
  enlarge: toggleEnlarged,
};

function toggleEnlarged(pane) {
  const { dataset } = byId("panes");
  dataset.enlarged = dataset.enlarged === pane ? "" : pane;
  for (const button of document.querySelectorAll("[data-enlarge]")) {
    button.setAttribute("aria-pressed", button.dataset.enlarge === dataset.enlarged);
  }
}

function onClick({ target }) {
  for (const [name, act] of Object.entries(CLICKS)) {
    const { dataset } = target.closest(`[data-${name}]`) ?? {};
    if (dataset) return act(dataset[name], dataset);
  }
}

function onKey(event) {
  if (event.target.closest("dialog, input, select")) return;
  if (event.key === "Escape") change({ selected: null });
  if (event.key === "/") {
    event.preventDefault();
    byId("search").focus();
  }
}

// Capturing, because Leaflet keeps clicks in its pop-ups to itself.
document.addEventListener("click", onClick, true);
document.addEventListener("keydown", onKey);
byId("rows").addEventListener("keydown", stepThroughRows);
for (const name of ["search", "filter"])
  byId(name).addEventListener("input", ({ target }) => change({ [name]: target.value }));

// The panel comes before the timeline and the map, because it changes their size.
[drawHeader, drawHeadline, drawAttention, drawFeed, drawPanel, drawTimeline, drawMap].forEach(addView);
stayConnected();
setInterval(() => change({}), TICK_MS);
