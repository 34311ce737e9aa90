// The map. Leaflet is a classic script, and provides the global `L`.
import { byId, element, h } from "../dom.js";
import { all, config, state, truck } from "../state.js";
import { locate, pointOf } from "../whereabouts.js";
import { drawFlows } from "./flows.js";
import { drawSites, placeLabels } from "./sites.js";
import { drawTrucks } from "./trucks.js";

const map = L.map("map", {
  zoomSnap: 0.1,
  zoomAnimation: false,
  attributionControl: false,
  trackResize: false,
});
map.setView([0, 0], 1);
L.control.scale({ imperial: false }).addTo(map);

if (config.tiles.url) {
  // Leaflet takes the credit as HTML. Tile providers want to see who asks, which our Referrer-Policy would hide.
  const attribution = element(h("a", { href: config.tiles.creditUrl }, config.tiles.credit)).outerHTML;
  L.control.attribution({ prefix: false }).addTo(map);
  L.tileLayer(config.tiles.url, { attribution, maxZoom: 19, referrerPolicy: "strict-origin" }).addTo(map);
}

// The map keeps all sites in view until the dispatcher moves it.
let isFollowing = true;
let fitted = "";
let revealed = null;

export function drawMap() {
  if (!byId("map").clientHeight) return;
  const points = all("site")
    .map((site) => pointOf(site.id))
    .filter(Boolean);
  const view = JSON.stringify([points, map.getSize()]);
  if (isFollowing && points.length && view !== fitted) {
    map.fitBounds(points, { padding: [Math.min(90, map.getSize().x / 7), 26], maxZoom: 13, animate: false });
    fitted = view;
  }
  drawFlows(map);
  drawTrucks(map);
  drawSites(map);
  const place = revealed !== state.selected && truck(state.selected) && locate(truck(state.selected));
  if (place) map.panInside(place.point, { padding: [20, 20], animate: false });
  revealed = state.selected;
}

export function fitMap() {
  [isFollowing, fitted] = [true, ""];
  drawMap();
}

const stopFollowing = () => (isFollowing = false);
map.on("dragstart dblclick", stopFollowing);
map.on("zoomend", () => placeLabels(map));
map.on("zoom viewreset", () => state.items.size && drawTrucks(map));
for (const name of ["wheel", "keydown", "touchmove"])
  byId("map").addEventListener(name, stopFollowing, { passive: true });
map.zoomControl.getContainer().addEventListener("click", stopFollowing, true);

new ResizeObserver(() => {
  map.invalidateSize({ animate: false });
  if (state.items.size) drawMap();
}).observe(byId("map"));
