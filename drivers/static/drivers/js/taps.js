// What the driver does. Each action is stored, shown, and left in the outbox to be sent.
import { applyTap, goingTo, stopsAfter } from "./shift.js";
import { copy, files, state, update } from "./store.js";

const UNDO_POINTS = 10;

// crypto.randomUUID needs HTTPS, and a trial on the office network may not have it.
function newUid() {
  const hex = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
  return hex.join("").replace(/(.{8})(.{4}).(.{3}).(.{3})/, "$1-$2-4$3-8$4-");
}

// `shift` is the one that the driver was looking at, which the stored one may since have replaced.
export async function report(shift, kind, details = {}, photo = null) {
  const { driver } = state;
  const tap = { type: "report", uid: newUid(), shift: shift.id, briefing: shift.briefing, kind, ...details };
  tap.at = Date.now();
  if (photo) await files.put(tap.uid, await photo.arrayBuffer());
  await update((draft) => {
    draft.outbox.push({ driver, message: tap });
    if (photo) draft.photos.push({ driver, uid: tap.uid });
    if (draft.day?.shift?.id === shift.id) show(draft, { ...tap, photo: Boolean(photo) });
  });
}

function show(draft, tap) {
  if (tap.kind === "undo") {
    const point = draft.undoPoints.find(({ uid }) => uid === tap.undoes);
    if (point) draft.day.shift = copy(point.shift);
  } else {
    draft.undoPoints = [...draft.undoPoints, { uid: tap.uid, shift: copy(draft.day.shift) }].slice(-UNDO_POINTS);
  }
  applyTap(draft.day.shift, tap);
}

export function reportDone(shift, stopId, details, photo) {
  const next = stopsAfter(shift, stopId, details.kg)[0] ?? goingTo(shift.home);
  return report(shift, "done", { stop: stopId, next_stop: next.id, ...details }, photo);
}

export function acknowledge({ id, briefing }) {
  return update((draft) => {
    enqueue(draft, { type: "acknowledge", shift: id, briefing });
    const shift = draft.day?.shift;
    if (shift?.id === id && shift.briefing === briefing) shift.acknowledged = briefing;
  });
}

export function sharePosition(consents) {
  return update((draft) => {
    if (draft.sharesPosition && !consents) enqueue(draft, { type: "forget_position" });
    draft.sharesPosition = consents;
  });
}

function enqueue(draft, message) {
  draft.outbox.push({ driver: draft.driver, message: { ...message, uid: newUid() } });
}
