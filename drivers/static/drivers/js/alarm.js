// Sound and vibration for a reroute, repeated until it is acknowledged.
const REPEAT_MS = 6_000;
const BUZZ_MS = [400, 150, 400, 150, 700];
const NOTES_HZ = [880, 1175, 880, 1175];
const NOTE_S = 0.2;

let audio = null;
let repeating = null;

// Browsers allow sound only once the page has been touched.
addEventListener("click", () => {
  if (window.AudioContext) (audio ??= new AudioContext()).resume();
});

function ring() {
  navigator.vibrate?.(BUZZ_MS);
  if (!audio) return;
  audio.resume();
  const volume = new GainNode(audio, { gain: 0.4 });
  volume.connect(audio.destination);
  NOTES_HZ.forEach((frequency, index) => {
    const note = new OscillatorNode(audio, { frequency, type: "square" });
    note.connect(volume);
    note.start(audio.currentTime + index * NOTE_S);
    note.stop(audio.currentTime + (index + 0.8) * NOTE_S);
  });
}

export function startAlarm() {
  stopAlarm();
  repeating = setInterval(ring, REPEAT_MS);
  ring();
}

export function stopAlarm() {
  clearInterval(repeating);
}
