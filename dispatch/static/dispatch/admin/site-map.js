// The map under a site's position. A click or a drag fills the box, and typing in the box moves the pin.

const { sites, tiles, credit, creditUrl } = JSON.parse(document.getElementById("site-map-data").textContent);
const box = document.getElementById("id_position");
const frame = document.getElementById("site-map");
// With no tiles, names are the only landmarks. More of them than this would cover each other.
const FEW_SITES = 6;
const THAILAND = [15, 101];

// Leaflet takes a string as HTML, and an element as it is.
const element = (tag, textContent, more = {}) => Object.assign(document.createElement(tag), { textContent, ...more });

function typedPosition() {
  const match = box.value.match(/^\s*(-?\d+(?:\.\d+)?)\s*[, ]\s*(-?\d+(?:\.\d+)?)\s*$/);
  const [lat, lon] = match ? [Number(match[1]), Number(match[2])] : [NaN, NaN];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? L.latLng(lat, lon) : null;
}

function showTyped() {
  const position = typedPosition();
  if (!position) return pin.remove();
  pin.setLatLng(position).addTo(map);
  if (!map.getBounds().contains(position)) showAll();
}

function showAll() {
  const points = [...sites.map(({ lat, lon }) => [lat, lon]), typedPosition()].filter(Boolean);
  if (points.length) map.fitBounds(points, { padding: [30, 30], maxZoom: 12, animate: false });
  else map.setView(THAILAND, 5);
}

function place(position) {
  const { lat, lng } = position.wrap();
  box.value = `${lat.toFixed(5)}, ${lng.toFixed(5)}`;
  pin.setLatLng(position).addTo(map);
}

document.querySelector(".field-position_is_right").after(frame);
const map = L.map(frame, { scrollWheelZoom: false, zoomSnap: 0.5, attributionControl: Boolean(tiles) });
const icon = L.divIcon({ className: "pin", iconSize: [24, 24] });
const pin = L.marker(THAILAND, { icon, draggable: true, keyboard: false, title: frame.dataset.pin });

showAll();
if (tiles) {
  const attribution = element("a", credit, { href: creditUrl }).outerHTML;
  // Tile servers ask to be told which site is using them. Django's default policy sends no Referer.
  L.tileLayer(tiles, { attribution, maxZoom: 19, referrerPolicy: "origin" }).addTo(map);
}
L.control.scale({ imperial: false }).addTo(map);
for (const { name, lat, lon } of sites) {
  const dot = L.circleMarker([lat, lon], { radius: 5, weight: 1, fillOpacity: 1, className: "other-site" });
  dot.bindTooltip(element("span", name), { permanent: !tiles && sites.length <= FEW_SITES }).addTo(map);
}
showTyped();
map.on("click", (event) => place(event.latlng));
pin.on("dragend", () => place(pin.getLatLng()));
box.addEventListener("input", showTyped);
