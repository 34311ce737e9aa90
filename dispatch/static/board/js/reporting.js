// The controls for a driver who phoned in. They are described as in controls.js.
import { select, text, tick } from "./fields.js";
import { tonnes } from "./format.js";
import { siteName, truck as truckWith } from "./state.js";

/** Made once for each dialog, so that sending it twice records it once. `randomUUID` needs HTTPS. */
const newId = () =>
  [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

const ALL_THERE_WAS = "That was all there was";

/** What can have happened next, the likeliest first. */
function happenings({ next_stop: stop, drive, site }) {
  const always = [
    ["delay", "Is delayed"],
    ["breakdown", "Broke down"],
  ];
  if (!stop) return [["sign_off", "Signed off"], ...always];
  const name = siteName(stop.site);
  const hasJob = stop.action !== "go";
  return [
    !drive && site !== stop.site && ["leave", `Left for ${name}`],
    (drive || site !== stop.site) && ["arrived", `Arrived at ${name}`],
    hasJob && ["done", `${stop.action === "load" ? "Loaded" : "Unloaded"} at ${name}`],
    ...always,
    hasJob && ["site_closed", `Found ${name} closed`],
    ["sign_off", "Signed off"],
  ].filter(Boolean);
}

export const REPORT_CONTROLS = {
  told: () => ({ done: "The route is marked as told by phone." }),
  report(given) {
    const truck = truckWith(given.truck);
    const stop = truck.next_stop;
    const is =
      (wanted) =>
      ({ kind }) =>
        kind === wanted;
    return {
      given: { ...given, uid: newId(), stop: stop?.id },
      title: `Report for ${truck.code}`,
      about: `If ${truck.driver.name}'s phone sends the same stop later, that counts as a correction, never as a second load.`,
      fields: [
        select("kind", "What happened", happenings(truck)),
        text("tonnes", "Tonnes", {
          inputmode: "decimal",
          value: stop && stop.kg / 1000,
          hint: stop && `${tonnes(stop.kg)} expected.`,
          when: is("done"),
        }),
        tick("all_there_was", ALL_THERE_WAS, {
          when: ({ kind }) => kind === "done" && stop.action === "load",
        }),
        text("delay_min", "Minutes", { inputmode: "numeric", value: 30, when: is("delay") }),
        text("at", "Time", { placeholder: "hh:mm", hint: "Empty means now." }),
        text("note", "Note", { maxlength: 1000 }),
      ],
      confirm: "Record report",
      done: "The report is recorded.",
    };
  },
  correct: ({ truck, stop, kg, all_there_was: checked, text: words }) => ({
    name: "report",
    given: { truck, stop, uid: newId(), kind: "done" },
    title: "Correct the weight",
    about: `${words}.`,
    fields: [
      text("tonnes", "Tonnes", { inputmode: "decimal", value: kg / 1000 }),
      tick("all_there_was", ALL_THERE_WAS, { checked, when: () => stop.includes(".load.") }),
    ],
    done: "The weight is corrected.",
  }),
  undo: ({ truck, undoes, text: words }) => ({
    name: "report",
    given: { truck, undoes, uid: newId(), kind: "undo" },
    title: "Undo the report",
    about: `${words}.`,
    done: "The report is undone.",
  }),
};
