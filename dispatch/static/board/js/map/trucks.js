// Trucks on the road, and the selected one wherever it is.
import { h, icon, patch } from "../dom.js";
import { isShown } from "../filters.js";
import { all, state } from "../state.js";
import { locate, sourceOfPosition } from "../whereabouts.js";
import { Layers, emptyMarker, moveTo } from "./layers.js";

// With more on the road than this, markers shrink.
const CROWD = 40;
const markers = new Layers();

export function drawTrucks(map) {
  const placed = all("truck")
    .filter((truck) => (truck.drive || truck.id === state.selected) && isShown(truck))
    .map((truck) => ({ truck, place: locate(truck) }))
    .filter(({ place }) => place);
  map.getContainer().classList.toggle("crowded", placed.length > CROWD);
  markers.keep(
    map,
    new Map(placed.map((one) => [one.truck.id, one])),
    ({ place }) => emptyMarker(place.point),
    (marker, { truck, place }) => {
      const isSelected = truck.id === state.selected;
      const offset = isSelected ? 5000 : truck.state === "out_of_service" ? 3000 : 0;
      if (marker.options.zIndexOffset !== offset) marker.setZIndexOffset(offset);
      moveTo(marker, place.point);
      patch(marker.getElement(), [symbol(truck, place, isSelected), isSelected && h("b.truck-label", null, truck.code)]);
    },
  );
}

function symbol(truck, { heading, byGps }, isSelected) {
  const cargo = truck.hauls.find(({ status }) => status === "on_board" || status === "stranded")?.cargo ?? "empty";
  const isStopped = truck.state === "out_of_service";
  const source = truck.drive && !byGps ? "estimated" : "known";
  return h(
    "span.truck",
    {
      class: [isStopped ? "stopped" : cargo, source, isSelected && "selected", !truck.drive && "standing"].filter(Boolean).join(" "),
      "data-truck": truck.id,
      title: `${truck.code}: ${truck.doing}. ${sourceOfPosition(truck)}.`,
      style: `rotate:${isStopped ? 0 : Math.round(heading)}deg`,
    },
    truck.drive && icon(isStopped ? "warning" : "heading"),
  );
}
