// Sites, told apart by shape. A number beside the name counts the trucks that stand there.
import { truckButton } from "../buttons.js";
import { time } from "../clock.js";
import { h, patch } from "../dom.js";
import { isShown } from "../filters.js";
import { roughTonnes } from "../format.js";
import { all, siteName } from "../state.js";
import { pointOf } from "../whereabouts.js";
import { Layers } from "./layers.js";

const KINDS = ["depot", "producer", "supplier"];
const MOST_LISTED = 24;
const GAP = 10;
const markers = new Layers();
let labelled = "";

/** Its content is patched like any other view, so that names stay text. */
const emptyMarker = (point) =>
  L.marker(point, {
    icon: L.divIcon({ className: "anchor", iconSize: [0, 0] }),
    keyboard: false,
    zIndexOffset: 2000,
  });

export function drawSites(map) {
  const placed = all("site").filter((site) => pointOf(site.id));
  placed.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  const standing = all("truck").filter((truck) => !truck.drive && isShown(truck));
  markers.keep(
    map,
    new Map(placed.map((site) => [site.id, site])),
    (site) =>
      emptyMarker(pointOf(site.id)).bindPopup(document.createElement("div"), {
        minWidth: 210,
        offset: [0, 0],
      }),
    (marker, site) => {
      const trucks = standing.filter((truck) => truck.site === site.id);
      const label = h(
        "span.site-label",
        null,
        site.name,
        trucks.length > 0 && h("b", { title: "Trucks here" }, trucks.length),
      );
      if (!marker.getLatLng().equals(pointOf(site.id))) marker.setLatLng(pointOf(site.id));
      patch(marker.getElement(), [h("i.site", { class: site.kind, title: site.name }), label]);
      patch(marker.getPopup().getContent(), details(site, trucks));
    },
  );
  const labels =
    [...markers.values()].map((marker) => marker.getElement().textContent + marker.getLatLng()).join() +
    map.getContainer().className;
  if (labels !== labelled) placeLabels(map);
  labelled = labels;
}

/** Put each name on the first side of its site where it covers nothing. With no such side, it shows on hover. */
export function placeLabels(map) {
  const sites = [...markers.values()].map((marker) => {
    const label = marker.getElement().lastChild;
    return {
      label,
      width: label.offsetWidth,
      height: label.offsetHeight,
      ...map.latLngToContainerPoint(marker.getLatLng()),
    };
  });
  const taken = sites.map(({ x, y }) => L.bounds([x - 6, y - 6], [x + 6, y + 6]));
  const frame = L.bounds([0, 0], map.getSize());
  for (const { label, width, height, x, y } of sites) {
    const sides = [
      [GAP, -height / 2],
      [-GAP - width, -height / 2],
      [-width / 2, -GAP - height + 2],
      [-width / 2, GAP - 2],
    ];
    const boxes = sides.map(([left, top]) =>
      L.bounds([x + left, y + top], [x + left + width, y + top + height]),
    );
    const free = boxes.filter((box) => !taken.some((other) => other.overlaps(box)));
    const box = free.find((one) => frame.contains(one)) ?? free[0];
    if (box) taken.push(box);
    const { min } = box ?? boxes[0];
    label.style.cssText = `left:${Math.round(min.x - x)}px;top:${Math.round(min.y - y)}px`;
    label.toggleAttribute("data-crowded", !box);
  }
}

function details(site, trucks) {
  return [
    h("b", null, site.name),
    h(
      "p.soft",
      null,
      `${site.kind[0].toUpperCase()}${site.kind.slice(1)} · ${hours(site)}`,
      site.phone && ` · ${site.phone}`,
    ),
    site.stock &&
      h("p", null, `Stock: ${roughTonnes(site.stock.left_kg)} left of ${roughTonnes(site.stock.kg)}`),
    site.needs.map(need),
    h(
      "div.actions",
      { key: "trucks" },
      trucks.slice(0, MOST_LISTED).map((truck) => truckButton(truck.id)),
      trucks.length > MOST_LISTED && "…",
    ),
  ];
}

function hours({ opens_min: opens, closes_min: closes }) {
  if (closes === null) return opens ? `from ${time(opens)}` : "always open";
  return closes < opens ? "closed all day" : `${time(opens)}–${time(closes)}`;
}

const need = ({ from, wanted_kg: wanted, delivered_kg: delivered, unserved_kg: unserved }) =>
  h(
    "p",
    null,
    `${from ? `From ${siteName(from)}` : "Demand"}: ${roughTonnes(delivered)} delivered of ${roughTonnes(wanted)}`,
    unserved > 0 && h("b.down", null, `, ${roughTonnes(unserved)} unserved`),
  );
