import { config } from "./state.js";

const digits = (most) => new Intl.NumberFormat("en", { maximumFractionDigits: most });
const [none, one, three] = [digits(0), digits(1), digits(3)];
const withMinus = (text) => (text === "-0" ? "0" : text.replace("-", "−"));

export const whole = (value) => withMinus(none.format(value));
export const money = (value) => `${whole(value)} ${config.currency}`;
export const tonnes = (kg) => `${withMinus(three.format(kg / 1000))} t`;
/** For totals, where the last kg is noise. A few kg never pass for none. */
export const roughTonnes = (kg) =>
  Math.abs(kg) < 1000 ? tonnes(kg) : `${withMinus(one.format(kg / 1000))} t`;
export const percent = (value) => `${one.format(value)}%`;
export const km = (value, estimated) => `${estimated ? "≈ " : ""}${whole(value)} km`;
export const signed = (value, format) => (value > 0 ? "+" : "") + format(value);
export const count = (number, noun) => `${whole(number)} ${noun}${number === 1 ? "" : "s"}`;

export function duration(minutes) {
  const rounded = Math.floor(minutes);
  return rounded < 120 ? `${rounded} min` : `${Math.floor(rounded / 60)} h ${rounded % 60} min`;
}
