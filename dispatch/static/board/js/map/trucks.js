// Trucks on the road, and the selected one wherever it is. They are plain elements in a pane of the map,
// because hundreds of Leaflet markers would each be a layer for the browser to composite.
import { h, icon, patch, remembered } from "../dom.js";
import { isShown } from "../filters.js";
import { all, state } from "../state.js";
import { locate, sourceOfPosition } from "../whereabouts.js";

// With more on the road than this, they shrink.
const CROWD = 40;

export function drawTrucks(map) {
  const shown = all("truck").filter(
    (truck) => (truck.drive || truck.id === state.selected) && isShown(truck),
  );
  map.getContainer().classList.toggle("crowded", shown.length > CROWD);
  patch(
    map.getPane("markerPane").querySelector(".trucks") ??
      L.DomUtil.create("div", "trucks", map.getPane("markerPane")),
    shown.map((truck) => placed(map, truck)),
  );
}

function placed(map, truck) {
  const place = locate(truck);
  if (!place) return null;
  const { x, y } = map.latLngToLayerPoint(place.point);
  const isSelected = truck.id === state.selected;
  return symbol(truck, x, y, Math.round(place.heading), place.byGps, sourceOfPosition(truck), isSelected);
}

const symbol = remembered((truck, x, y, heading, byGps, source, isSelected) => {
  const cargo = truck.hauls.find(({ status }) => status === "on_board" || status === "stranded")?.cargo;
  const isStopped = truck.state === "out_of_service";
  const looks = [
    isStopped ? "stopped" : (cargo ?? "empty"),
    truck.drive && !byGps ? "estimated" : "known",
    isSelected && "selected",
    !truck.drive && "standing",
  ];
  return h(
    "div.anchor",
    { key: truck.id, class: (isSelected || isStopped) && "raised", style: `left:${x}px;top:${y}px` },
    h(
      "span.truck",
      {
        class: looks.filter(Boolean).join(" "),
        "data-truck": truck.id,
        title: `${truck.code}: ${truck.doing}. ${source}.`,
        style: `rotate:${isStopped ? 0 : heading}deg`,
      },
      truck.drive && icon(isStopped ? "warning" : "heading"),
    ),
    isSelected && h("b.truck-label", null, truck.code),
  );
});
