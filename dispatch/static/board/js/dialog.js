// Every control goes the same way: fill in, see the effect, confirm. Updates to the board leave it alone.
import { byId, h, icon, patch } from "./dom.js";
import { Fields } from "./fields.js";
import { money, roughTonnes, signed, whole } from "./format.js";
import { forgetLog } from "./logbook.js";
import { REFUSED, post } from "./server.js";

const TYPING_PAUSE_MS = 300;
const TOAST_MS = 6000;
const REPLAN_FOLLOWS =
  "This is the direct effect. It leaves out any replan that follows, which may improve on it.";

const dialog = byId("dialog");
const form = dialog.querySelector("form");
const confirm = byId("dialog-confirm");
let open = null;
let pause = null;
let toastTimer = null;

/** See controls.js for what describes a control. */
export function ask(control) {
  open = { control, fields: new Fields(form, byId("dialog-fields"), control.fields ?? []) };
  patch(byId("dialog-title"), control.title);
  patch(byId("dialog-about"), control.about);
  patch(confirm, control.confirm ?? control.title);
  confirm.classList.toggle("danger", Boolean(control.isDrastic));
  dialog.showModal();
  priceAfter(0);
}

/** For controls that change no figure. */
export async function doAtOnce({ name, given, done }) {
  try {
    await post("do", name, given);
    toast(done);
    forgetLog();
  } catch (failure) {
    toast(failure.message);
  }
}

const valuesOf = ({ control, fields }) => ({ ...control.given, ...fields.values() });

function priceAfter(delayMs) {
  const asked = (open.latest = valuesOf(open));
  confirm.disabled = true;
  byId("dialog-effect").setAttribute("aria-busy", "true");
  if (!delayMs) patch(byId("dialog-effect"), h("p.soft", null, "Working out the effect…"));
  clearTimeout(pause);
  pause = setTimeout(async () => {
    const answer = await post("preview", open.control.name, asked).catch((failure) => failure);
    if (open?.latest !== asked) return;
    show(answer.reasons ? refusal(answer.reasons) : effect(answer, open.control));
    confirm.disabled = Boolean(answer.reasons);
  }, delayMs);
}

function show(content) {
  byId("dialog-effect").removeAttribute("aria-busy");
  patch(byId("dialog-effect"), content);
}

const refusal = (reasons) =>
  h(
    "ul.refusal",
    null,
    reasons.map((reason) => h("li", null, icon("warning"), reason)),
  );

function effect({ before, after, remark }, { footnote = REPLAN_FOLLOWS, isUnpriced }) {
  const line = (label, name, format, isGood) => {
    const change = Math.round(after[name] - before[name]);
    const cells = [format(before[name]), format(after[name])].map((cell) => h("td", null, cell));
    const tone = change && (change > 0 === isGood ? "up" : "down");
    return h(
      "tr",
      null,
      h("th", { scope: "row" }, label),
      cells,
      h("td", { class: tone }, change ? signed(change, format) : "no change"),
    );
  };
  const head = h(
    "tr",
    null,
    ["The whole day", "Now", "After", "Change"].map((label) => h("th", { scope: "col" }, label)),
  );
  const lines = [
    line("Profit", "profit", money, true),
    line("Unserved", "unserved_kg", roughTonnes, false),
    before.stranded_kg + after.stranded_kg > 0 && line("Stranded", "stranded_kg", roughTonnes, false),
    line("Driving", "km", (value) => `${whole(value)} km`, false),
  ];
  return [
    !isUnpriced && h("table.effect", null, h("thead", null, head), h("tbody", null, lines)),
    remark && h("p", null, remark),
    footnote && h("p.soft", null, footnote),
  ];
}

async function submit(event) {
  event.preventDefault();
  const sent = open;
  confirm.disabled = true;
  try {
    const { remark } = await post("do", sent.control.name, valuesOf(sent));
    if (open === sent) dialog.close();
    toast(remark ?? sent.control.done);
    forgetLog();
  } catch (failure) {
    if (open !== sent) return toast(failure.message);
    show(refusal(failure.reasons));
    confirm.disabled = failure.status === REFUSED;
  }
}

function toast(message) {
  patch(byId("toast"), h("p", null, message));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => patch(byId("toast"), []), TOAST_MS);
}

form.addEventListener("input", () => priceAfter(TYPING_PAUSE_MS));
form.addEventListener("submit", submit);
byId("dialog-cancel").addEventListener("click", () => dialog.close());
dialog.addEventListener("close", () => {
  if (dialog.open) return; // The event comes late, and another control has been opened since.
  clearTimeout(pause);
  open = null;
});
