// The proof of a stop: its real weight, and perhaps a ticket number, a note and a photo.
import { h, icon } from "../dom.js";
import { gettext } from "../i18n.js";
import { shrink } from "../photos.js";
import { actionOf } from "../shift.js";
import { reportDone } from "../taps.js";
import { choice, closeSheet, openSheet } from "./sheet.js";
import { tonnes } from "./words.js";

const STEP_KG = 100;

// Takes Thai digits, and a comma for the point. NaN if it is not a number of tonnes.
function parseKg(text) {
  const plain = text.trim().replace(/[๐-๙]/g, (digit) => "๐๑๒๓๔๕๖๗๘๙".indexOf(digit)).replace(",", ".");
  return /^(\d+\.?\d*|\.\d+)$/.test(plain) ? Math.round(Number(plain) * 1000) : NaN;
}

// The server refuses a whole report for a null or for half an emoji, which pasting into a full field can leave.
const sendable = (input) => input.value.replace(/[\0\p{Surrogate}]/gu, "");

function weightField(kg) {
  const input = h("input", { id: "weight", inputmode: "decimal", autocomplete: "off", value: String(kg / 1000) });
  input.addEventListener("focus", () => input.select());
  const stepper = (sign, label, change) => {
    const onclick = () => (input.value = Math.max(0, (parseKg(input.value) || 0) + change) / 1000);
    return h("button", { type: "button", "aria-label": label, onclick }, sign);
  };
  const [less, more] = [stepper("−", gettext("Less"), -STEP_KG), stepper("+", gettext("More"), STEP_KG)];
  const label = h("label", { for: "weight" }, gettext("Real weight, in tonnes"));
  return { input, element: h("div", {}, label, h("div", { class: "stepper" }, less, input, more)) };
}

function photoField(problem) {
  const words = h("span", {}, gettext("Add a photo"));
  const input = h("input", { type: "file", accept: "image/*", capture: "environment", class: "unseen" });
  const field = { element: h("label", { class: "button" }, icon("camera"), words, input), photo: null };
  input.addEventListener("change", async () => {
    if (!input.files.length) return;
    field.photo = shrink(input.files[0]).catch(() => null);
    const photo = await field.photo;
    problem.textContent = photo ? "" : gettext("That file is not a photo.");
    words.textContent = photo ? gettext("Take it again") : gettext("Add a photo");
    field.element.firstChild.replaceWith(photo ? h("img", { src: URL.createObjectURL(photo), alt: "" }) : icon("camera"));
  });
  return field;
}

function weightProblem(kg, shift) {
  if (Number.isNaN(kg)) return gettext("Type the weight in tonnes, such as 7.5, or 0 for nothing.");
  if (kg <= shift.most_kg) return "";
  return gettext("%(weight)s is too much for this truck. Type tonnes, not kg.", { weight: tonnes(kg) });
}

// `expected` is the stop, or the earlier report when this corrects one.
function ask(shift, stopId, expected, startKg) {
  const isLoading = actionOf(stopId) === "load";
  const problem = h("p", { class: "problem", role: "alert" });
  const [weight, camera] = [weightField(startKg), photoField(problem)];
  const ticket = h("input", { maxlength: 60, autocomplete: "off", value: expected.ticket });
  const note = h("textarea", { maxlength: 1000, rows: 1 }, expected.note);

  async function onsubmit(event) {
    event.preventDefault();
    const kg = parseKg(weight.input.value);
    if ((problem.textContent = weightProblem(kg, shift))) return;
    event.target.querySelector("[type=submit]").disabled = true;
    const [proof, photo] = [{ kg, ticket: sendable(ticket), note: sendable(note) }, await camera.photo];
    const send = (isAll) => reportDone(shift, stopId, { ...proof, all_there_was: isAll }, photo);
    if (isLoading && (kg < expected.kg || expected.all_there_was)) return askIfAll(kg, send);
    closeSheet();
    send(false);
  }

  openSheet(
    isLoading ? gettext("How much did you load?") : gettext("How much did you unload?"),
    h(
      "form",
      { onsubmit },
      weight.element,
      problem,
      h("label", {}, gettext("Ticket number (optional)"), ticket),
      h("label", {}, gettext("Note (optional)"), note),
      camera.element,
      h("button", { type: "submit", class: "big primary" }, icon("check"), gettext("Confirm")),
    ),
  );
}

function askIfAll(kg, send) {
  openSheet(
    gettext("Was %(weight)s all there was?", { weight: tonnes(kg) }),
    h("p", {}, gettext("If so, no truck is sent for the rest.")),
    choice("big", () => send(true), gettext("Yes, nothing is left")),
    choice("big", () => send(false), gettext("No, there is more")),
  );
}

export const askWeight = (shift, stop) => ask(shift, stop.id, stop, stop.closed && stop.action === "load" ? 0 : stop.kg);
export const correctWeight = (shift, report) => ask(shift, report.stop, report, report.kg);
