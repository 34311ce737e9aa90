// A line for each lane, as wide as its tonnes, and the rest of the selected truck's route.
import { element, h } from "../dom.js";
import { km, roughTonnes } from "../format.js";
import { all, item, laneName, state, truck } from "../state.js";
import { nowMin } from "../clock.js";
import { roadBetween } from "../whereabouts.js";
import { Layers } from "./layers.js";

const lanes = new Layers();
const route = new Layers();
let drawn = [];

export function drawFlows(map) {
  const selected = truck(state.selected);
  const inputs = [all("lane"), all("site"), all("road"), selected];
  if (inputs.every((input, index) => input === drawn[index])) return;
  drawn = inputs;
  const placed = all("lane").filter((lane) => roadBetween(lane.from, lane.to));
  const mostKg = Math.max(...placed.map(kgOf));
  lanes.keep(
    map,
    new Map(placed.map((lane) => [`${lane.from}-${lane.to}`, lane])),
    (lane) =>
      L.polyline([], { className: `flow ${lane.cargo}` }).bindTooltip(() => tooltip(lane), { sticky: true }),
    (line, lane) => {
      line.setLatLngs(roadBetween(lane.from, lane.to));
      line.setStyle({ weight: 1.5 + 4.5 * Math.sqrt(kgOf(lane) / mostKg), opacity: selected ? 0.2 : 0.42 });
    },
  );
  route.keep(
    map,
    new Map(selected ? drivesAhead(selected) : []),
    ({ kind }) =>
      L.polyline([], {
        className: `flow route ${kind}`,
        weight: kind === "empty" ? 2 : 4,
        interactive: false,
      }),
    (line, { road }) => line.setLatLngs(road).bringToFront(),
  );
}

const kgOf = (lane) => lane.delivered_kg + lane.to_come_kg;

function* drivesAhead({ spans, site, drive }) {
  let here = drive?.from ?? site;
  for (const [, end, activity, to, kind] of spans) {
    if (activity !== "drive" || end < Math.min(Math.floor(nowMin()), drive?.arrives_min ?? Infinity))
      continue;
    const road = here !== to && roadBetween(here, to);
    if (road) yield [`${here}-${to}-${kind}`, { road, kind }];
    here = to;
  }
}

function tooltip({ from, to }) {
  const lane = item(`lane:${from}-${to}`);
  const tonnes = `${roughTonnes(lane.delivered_kg)} of ${lane.cargo} delivered, ${roughTonnes(lane.to_come_kg)} to come`;
  const distance = km(lane.km, lane.estimated) + (lane.estimated ? ", estimated" : "");
  return element(
    h("div", null, h("b", null, laneName(from, to)), h("p", null, tonnes), h("p", null, distance)),
  );
}
