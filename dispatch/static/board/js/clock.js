// The operation's time and zone, whatever this computer's are.
import { config, item } from "./state.js";

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const zone = { timeZone: config.timeZone };
const times = new Intl.DateTimeFormat("en-GB", {
  ...zone,
  hour: "2-digit",
  minute: "2-digit",
  hourCycle: "h23",
});
const dates = new Intl.DateTimeFormat("sv-SE", { ...zone, dateStyle: "short" });
const written = new Map();

let heard = { nowMs: config.midnightMs, speed: 0, at: 0 };

export function setClock({ now_ms, speed }) {
  heard = { nowMs: now_ms, speed, at: performance.now() };
}

export const nowMs = () => heard.nowMs + (performance.now() - heard.at) * heard.speed;
export const minuteOf = (ms) => (ms - config.midnightMs) / MINUTE_MS;
export const wallClock = () => times.format(nowMs());
export const today = () => dates.format(nowMs());

/** Minutes since the day's midnight. On a closed day, time stands still. */
export const nowMin = () => item("day").closed_min ?? minuteOf(nowMs());

/** 390 is "06:30", and 1560 is "02:00+1". */
export function time(minute) {
  const whole = Math.floor(minute);
  if (!written.has(whole)) {
    const moment = config.midnightMs + whole * MINUTE_MS;
    const days = (Date.parse(dates.format(moment)) - Date.parse(config.date)) / DAY_MS;
    written.set(whole, times.format(moment) + (days ? `${days > 0 ? "+" : "−"}${Math.abs(days)}` : ""));
  }
  return written.get(whole);
}
