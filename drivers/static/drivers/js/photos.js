// Photos are shrunk when they are taken, and go up after their reports so that they never hold one back.
import { gettext } from "./i18n.js";
import { checkSession, request } from "./session.js";
import { files, state, update } from "./store.js";

const LONGEST_SIDE = 1600;
const QUALITY = 0.7;
const UPLOAD_MS = 180_000;

// Throws if the file is not a picture.
export async function shrink(file) {
  const picture = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(picture.width, picture.height));
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [picture.width, picture.height].map((side) => Math.ceil(side * scale));
  canvas.getContext("2d").drawImage(picture, 0, 0, canvas.width, canvas.height);
  picture.close();
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", QUALITY));
}

let uploading = false;

export async function uploadPhotos(driverId) {
  if (uploading) return;
  const isDue = ({ driver, uid }) => driver === driverId && !state.outbox.some(({ message }) => message.uid === uid);
  uploading = true;
  try {
    for (let photo; (photo = state.photos.find(isDue)); ) await upload(photo.uid);
  } catch {
    // No signal, or the server is down. The next heartbeat tries again.
  } finally {
    uploading = false;
  }
}

async function upload(uid) {
  const [headers, body] = await Promise.all([checkSession(), files.get(uid)]);
  if (!headers) throw new Error("Signed out");
  const response = await request(`/driver/photo/${uid}/`, { method: "PUT", headers, body }, UPLOAD_MS);
  // 404 means that its report was refused, which the driver has already been told.
  if (![204, 400, 404, 413].includes(response.status)) throw new Error(`The upload answered ${response.status}`);
  const reason = await refusalIn(response);
  await update((draft) => {
    draft.photos = draft.photos.filter((photo) => photo.uid !== uid);
    if (reason) draft.refusals.push({ uid, tap: { kind: "photo" }, reason });
  });
  await files.remove(uid);
}

async function refusalIn(response) {
  if (response.status === 413) return gettext("The photo is too large.");
  return response.status === 400 ? (await response.json()).message : null;
}
