import { installOffer } from "../device.js";
import { button, h } from "../dom.js";
import { isAvailable } from "../gps.js";
import { chooseLanguage, gettext, language, setup } from "../i18n.js";
import { currentShift, isOnDuty } from "../shift.js";
import { clearPhone, endSession } from "../session.js";
import { load, state, update } from "../store.js";
import { link } from "../sync.js";
import { report, sharePosition } from "../taps.js";
import { choice, confirmFirst, openSheet } from "./sheet.js";

export const unsentCount = () =>
  state.outbox.filter(({ message }) => message.type === "report").length + state.photos.length;

export const positionTerms = () =>
  gettext("The dispatcher sees it only during your shift. It is deleted after %(hours)s hours.", {
    hours: setup.positionHours,
  });

function languageButton([code, { name }]) {
  const onclick = () => {
    chooseLanguage(code);
    // The server words its refusals in the socket's language.
    link.connect();
    load();
    openMenu();
  };
  return h("button", { lang: code, "aria-pressed": String(code === language), onclick }, name);
}

function toggle(label, detail, checked, set) {
  const input = h("input", { type: "checkbox", checked, onchange: () => set(input.checked) });
  return h("label", { class: "toggle" }, h("span", {}, label, detail && h("small", {}, detail)), input);
}

function signOffEarly(shift) {
  const detail = shift.stops.some((stop) => stop.action !== "go")
    ? gettext("You still have stops to do.")
    : gettext("You will get no more work today.");
  confirmFirst(gettext("Sign off for today?"), detail, gettext("Sign off"), () => report(shift, "sign_off"));
}

async function signOut() {
  link.stop();
  try {
    await endSession();
  } catch {
    link.connect();
    return openSheet(gettext("No signal"), h("p", {}, gettext("Signing out needs a signal. Nothing was removed.")));
  }
  await clearPhone();
}

function askToSignOut() {
  const count = unsentCount();
  const detail = count
    ? gettext("Reports not sent yet: %(count)s. They will be lost.", { count })
    : gettext("This clears the phone. You will need a new link from the dispatcher.");
  confirmFirst(gettext("Sign out of this phone?"), detail, gettext("Sign out"), signOut);
}

export function openMenu() {
  const shift = currentShift();
  const keepAwake = (wanted) => update((draft) => (draft.keepsAwake = wanted));
  openSheet(
    state.day?.driver.name ?? gettext("Menu"),
    h("div", { class: "pair" }, Object.entries(setup.languages).map(languageButton)),
    isAvailable && toggle(gettext("Share my position"), positionTerms(), state.sharesPosition, sharePosition),
    navigator.wakeLock && toggle(gettext("Keep the screen on"), null, state.keepsAwake, keepAwake),
    installOffer && choice("", () => installOffer.prompt(), gettext("Add to the home screen")),
    isOnDuty(shift) && button("", () => signOffEarly(shift), gettext("Sign off for today")),
    button("danger", askToSignOut, gettext("Sign out of this phone")),
  );
}
